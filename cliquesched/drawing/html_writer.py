"""The player as one HTML file that needs no server and no network."""

import json
from functools import cache
from importlib.resources import files

from cliquesched.drawing.storyboard import Storyboard


@cache
def asset(name: str) -> str:
    return files("cliquesched.drawing.player").joinpath(name).read_text(encoding="utf-8")


def player_script() -> str:
    return asset("canvas.js") + asset("player.js")


def board_json(board: Storyboard) -> str:
    # With "<" escaped, no name can close the script element that holds the storyboard.
    return json.dumps(board.to_dict(), separators=(",", ":")).replace("<", "\\u003c")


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
body {{ max-width: 1250px; margin: 16px auto; padding: 0 16px; background: var(--st-background-color, #fff); }}
@media (prefers-color-scheme: dark) {{
  :root {{ color-scheme: dark; --st-text-color: #fafafa; --st-background-color: #0e1117; --st-primary-color: #2b8ccc; }}
}}
{asset("player.css")}</style>
<body>
<script id="board" type="application/json">"""
    after = f"""</script>
<script>
{player_script()}
const board = JSON.parse(document.getElementById("board").textContent);
document.title = board.title;
new Player(document.body, board).show(0);
</script>
</html>
"""
    return before, after


def standalone_html(board: Storyboard) -> str:
    return board_json(board).join(page_halves())
