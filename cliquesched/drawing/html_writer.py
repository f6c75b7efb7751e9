"""The player as one HTML file that needs no server and no network."""

import base64
import gzip
import posixpath
import re
from collections import Counter
from functools import cache
from html import escape
from importlib.resources import files

from cliquesched.drawing.board_json import board_data, script_json, state_data
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.drawing.styles import styles_css

_IMPORT = re.compile(r'^import \{(?![^}]* as )[\w,\s]*\} from "(\.[\w./]+\.js)";\n', re.MULTILINE)
_DEFINITION = r"(?:const|let|class|function|async function) "
_EXPORT = re.compile(rf"^export (?={_DEFINITION})", re.MULTILINE)
_TOP_LEVEL = re.compile(rf"^{_DEFINITION}(\w+)", re.MULTILINE)


@cache
def asset(path: str) -> str:
    """A file of the package, by its path inside it."""
    return files("cliquesched").joinpath(path).read_text(encoding="utf-8")


@cache
def joined_script(entry: str) -> str:
    """A module and all that it imports as one, since a page opened from disk may import nothing.

    So the modules import by name only, and no two have a top-level name in common. Anything else is refused.
    """
    sources: dict[str, str] = {}

    def add(path: str) -> None:
        if path not in sources:
            for imported in _IMPORT.findall(asset(path)):
                add(posixpath.normpath(posixpath.join(path, "..", imported)))
            sources[path] = _EXPORT.sub("", _IMPORT.sub("", asset(path)))
            exports = r"export\b(?! default)" if path == entry else r"export\b"
            if found := re.search(rf"^(import\b|{exports}).*", sources[path], re.MULTILINE):
                raise ValueError(f"{path} cannot be joined: {found[0]}")

    add(entry)
    script = "".join(sources.values())
    if repeated := [
        name for name, count in Counter(_TOP_LEVEL.findall(script)).items() if count > 1
    ]:
        raise ValueError(f"The modules of {entry} cannot be joined: two define {repeated[0]}.")
    return script


def packed_text(text: str) -> str:
    """For common/packed_text.js. Pictures repeat much, and shrink to about a tenth."""
    return base64.b64encode(gzip.compress(text.encode(), mtime=0)).decode()


def chart_script() -> bytes:
    return files("plotly").joinpath("package_data/plotly.min.js").read_bytes()


@cache
def player_css() -> str:
    names = "player/player", "quiz/quiz", "mathml", "as_text"
    return styles_css() + "".join(asset(f"drawing/{name}.css") for name in names)


@cache
def page_css() -> str:
    """For pages that hold players and workbenches among their own elements."""
    return player_css() + asset("drawing/controls.css") + asset("drawing/workbench/workbench.css")


def html_page(title: str, css: str, body: str, scripts: str = "") -> str:
    """Its policy lets it load nothing, but for `scripts`."""
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src {scripts} 'unsafe-inline'; style-src 'unsafe-inline'; img-src blob: data:">
<title>{escape(title)}</title>
<link rel="icon" href="data:,">
<style>
{asset("drawing/own_page.css")}{css}</style>
<body>
{body}
</html>
"""


def standalone_html(board: Storyboard, state: PlayerState | None = None, bare: bool = False) -> str:
    data = script_json(
        {"board": board_data(board), "state": state_data(state or PlayerState()), "isBare": bare}
    )
    script = f'<script type="module">\n{joined_script("drawing/saved_page.js")}</script>'
    return html_page(
        board.title,
        player_css(),
        f'<script id="saved" type="application/json">{data}</script>\n{script}',
    )
