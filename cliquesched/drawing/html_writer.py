"""This module writes HTML pages that need neither a server nor a network.

A page holds its own data, style sheets and script. A page that is opened from disk may not import
modules, so `join_modules` joins our JavaScript modules into one script. The app's pages take
their scripts and style sheets from here too.
"""

import base64
import gzip
import posixpath
import re
from collections import Counter
from functools import cache
from html import escape
from importlib.resources import files

from cliquesched.drawing.board_json import encode_board, encode_state, script_json
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.drawing.styles import styles_css

# These patterns rely on Prettier's layout, in which only top-level statements are not indented.
_NAMED_IMPORT = re.compile(
    r'^import \{(?![^}]* as )[\w,\s]*\} from "(\.[\w./]+\.js)";\n', re.MULTILINE
)
_DEFINITION = r"(?:const|let|class|function|async function) "
_EXPORT_KEYWORD = re.compile(rf"^export (?={_DEFINITION})", re.MULTILINE)
_TOP_LEVEL_NAME = re.compile(rf"^{_DEFINITION}(\w+)", re.MULTILINE)
_IMPORT_OR_EXPORT = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)


@cache
def read_asset(path: str) -> str:
    """Return the text of one of the package's files, such as "drawing/controls.css"."""
    return files("cliquesched").joinpath(path).read_text(encoding="utf-8")


def _strip_module_syntax(path: str, is_entry: bool) -> str:
    """Return the module's source without its imports and without `export` before definitions."""
    source = _NAMED_IMPORT.sub("", read_asset(path))
    source = _EXPORT_KEYWORD.sub("", source)
    for statement in _IMPORT_OR_EXPORT.findall(source):
        if not (is_entry and statement.startswith("export default")):
            raise ValueError(f"{path} cannot be joined: {statement}")
    return source


@cache
def join_modules(entry: str) -> str:
    """Join the module at the path `entry` and all that it imports into one script.

    Each module comes after those that it imports, and they all share one scope.

    Raises:
        ValueError: A module has another kind of import than `import { a, b } from "./file.js"`,
            or exports anything but a definition, or two modules share a top-level name. Only the
            entry may have a default export.
    """
    sources: dict[str, str] = {}

    def add_module(path: str) -> None:
        if path in sources:
            return
        folder = posixpath.dirname(path)
        for imported in _NAMED_IMPORT.findall(read_asset(path)):
            add_module(posixpath.normpath(posixpath.join(folder, imported)))
        sources[path] = _strip_module_syntax(path, is_entry=path == entry)

    add_module(entry)
    script = "".join(sources.values())
    for name, count in Counter(_TOP_LEVEL_NAME.findall(script)).items():
        if count > 1:
            raise ValueError(f"The modules of {entry} cannot be joined: two define {name}.")
    return script


def packed_text(text: str) -> str:
    """Compress the text with gzip and encode it in Base64, for common/packed_text.js to unpack.

    The data of pictures is repetitive, and shrinks to about a tenth.
    """
    # With a fixed time stamp, the same text always gives the same result.
    compressed = gzip.compress(text.encode(), mtime=0)
    return base64.b64encode(compressed).decode()


def chart_script() -> bytes:
    """Return the minified plotly.js that comes with the installed Plotly."""
    # Plotly is imported only here, so that a page without charts does not wait for it.
    from plotly.offline import get_plotlyjs

    script: str = get_plotlyjs()
    return script.encode()


@cache
def player_css() -> str:
    """Return all the CSS that a player needs, also for its questions."""
    names = ("player/player", "quiz/quiz", "mathml", "as_text")
    return styles_css() + "".join(read_asset(f"drawing/{name}.css") for name in names)


@cache
def page_css() -> str:
    """Return the CSS for a page that has players, workbenches and controls of its own."""
    return (
        player_css()
        + read_asset("drawing/controls.css")
        + read_asset("drawing/workbench/workbench.css")
    )


def html_page(title: str, css: str, body: str, scripts: str = "") -> str:
    """Return a complete HTML document. The title is plain text, and the body is HTML.

    The page's content security policy forbids it to load anything, except for scripts from the
    sources that `scripts` lists in the policy's notation, such as "'self' file:".
    """
    policy = (
        f"default-src 'none'; script-src {scripts} 'unsafe-inline'; "
        "style-src 'unsafe-inline'; img-src blob: data:"
    )
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="{policy}">
<title>{escape(title)}</title>
<link rel="icon" href="data:,">
<style>
{read_asset("drawing/own_page.css")}{css}</style>
<body>
{body}
</html>
"""


def standalone_html(board: Storyboard, state: PlayerState | None = None, bare: bool = False) -> str:
    """Return a page that plays the storyboard, starting in the given state.

    A bare page is meant for a frame on somebody's slide, and its picture fills that frame.
    """
    data = {
        "board": encode_board(board),
        "state": encode_state(state or PlayerState()),
        "isBare": bare,
    }
    data_element = f'<script id="saved" type="application/json">{script_json(data)}</script>'
    script_element = f'<script type="module">\n{join_modules("drawing/saved_page.js")}</script>'
    return html_page(board.title, player_css(), f"{data_element}\n{script_element}")
