"""The player as one HTML file that needs no server and no network."""

import posixpath
import re
from functools import cache
from importlib.resources import files

from cliquesched.drawing.board_json import board_json
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.styles import styles_css

_IMPORT = re.compile(r'^import \{[^}]*\} from "(\.[\w./]+\.js)";\n', re.MULTILINE)


@cache
def asset(path: str) -> str:
    """A file of the package, by its path inside it."""
    return files("cliquesched").joinpath(path).read_text(encoding="utf-8")


@cache
def joined_script(entry: str) -> str:
    """A module and all that it imports as one, since a page opened from disk may import nothing.

    So the modules import by name only, and no two have a top-level name in common.
    """
    sources: dict[str, str] = {}

    def add(path: str) -> None:
        if path not in sources:
            for imported in _IMPORT.findall(asset(path)):
                add(posixpath.normpath(posixpath.join(path, "..", imported)))
            sources[path] = re.sub(r"^export (?!default)", "", _IMPORT.sub("", asset(path)), flags=re.MULTILINE)

    add(entry)
    return "".join(sources.values())


def chart_script() -> bytes:
    return files("plotly").joinpath("package_data/plotly.min.js").read_bytes()


@cache
def player_css() -> str:
    return styles_css() + asset("drawing/player/player.css") + asset("drawing/quiz/quiz.css")


@cache
def page_css() -> str:
    """For pages that hold players and workbenches among their own elements."""
    return player_css() + asset("drawing/controls.css") + asset("drawing/workbench/workbench.css")


def page_halves() -> tuple[str, str]:
    """The file before and after its storyboard."""
    before = f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src blob:">
<title>cliquesched</title>
<style>
body {{ max-width: 1250px; margin: 12px auto; padding: 0 12px; background: var(--st-background-color, #fff); }}
@media (prefers-color-scheme: dark) {{
  :root {{ color-scheme: dark; --st-text-color: #fafafa; --st-background-color: #0e1117; --st-primary-color: #2b8ccc; }}
}}
{player_css()}</style>
<body>
<script id="board" type="application/json">"""
    script = joined_script("drawing/saved_page.js")
    return before, f'</script>\n<script type="module">\n{script}</script>\n</html>\n'


def standalone_html(board: Storyboard, first_index: int = 0) -> str:
    before, after = page_halves()
    return before.replace("<body>", f'<body data-first="{first_index}">') + board_json(board) + after
