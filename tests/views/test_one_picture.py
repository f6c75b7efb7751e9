"""These tests check that a link gives the same picture on its page, on a slide and from `draw`."""

import json
import random
import re
import threading
from typing import NamedTuple
from urllib.parse import urlencode

import pytest

from cliquesched import generate
from cliquesched.drawing.board_json import encode_board, script_json
from cliquesched.formats.link import encode_link
from cliquesched.instances.samples import app_folder, samples
from cliquesched.slides.deck import draw_view, view_of
from cliquesched.slides.lectures import built_in_lectures
from cliquesched.ui import messages, page_link, widgets
from cliquesched.views.link import Link, parse_address
from cliquesched.views.options import Choice, Number, Several, Toggle
from cliquesched.views.player import Player
from cliquesched.views.registry import PAGES_WITH_PICTURES, draw_link
from tests.ui.test_pages import open_page


def find_documented_links():
    """Return the links to pictures in the built-in lectures, the README and the docs."""
    paths = [app_folder() / "README.md", *app_folder().glob("docs/*.md")]
    texts = [*built_in_lectures().values(), *(path.read_text("utf-8") for path in paths)]
    any_page = "|".join(PAGES_WITH_PICTURES)
    links = set()
    for text in texts:
        for link in re.findall(rf"""/(?:{any_page})(?:\?[^\s`")>…]*)?(?=[`")>])""", text):
            # Only a slide takes the option `part`.
            links.add(view_of(re.sub(r"&part=\w+", "", link)))
    return sorted(links)


DOCUMENTED_LINKS = find_documented_links()
SIX_MACHINES = encode_link(generate("uniform", jobs=14, machines=6, seed=3))
# These links depend on defaults, limits or options that are easily handled in only one place.
EDGE_CASES = [
    f"solve?data={SIX_MACHINES}&view=cost&area-machines=m5+to+m6",
    "solve?view=compare&compare=auto+local-search+brute-force+layer-matching+convex-rounding",
    "integer_programs?",
    "gadgets?",
    "integer_programs?sample=few-job-kinds&algorithm=nfold-by-machine&view=solution",
    "integer_programs?sample=cliques-cost-a-lot&algorithm=position-ip&view=solution&solver=highs",
    "solve?sample=cliques-cost-a-lot&algorithm=position-ip&solver=highs",
    "flow_networks?sample=urgent-jobs&algorithm=copies-flow&focus=nonsense",
]
# Links with these parts plot running times, which differ from run to run.
TIMED = ("view=progress", "run=growth", "experiments?")


class RandomLink(Link):
    """This link makes up a random value for each option that its view asks for."""

    def open_with(self, options):
        """Ignore the opening example, since this link gets options of its own."""

    def _read(self, option):
        if isinstance(option, Choice):
            self.given[option.name] = self.random.choice(list(option.titles))
        elif isinstance(option, Several):
            self.given[option.name] = " ".join(self.random.sample(list(option.titles)[:3], 2))
        elif isinstance(option, Toggle):
            self.given[option.name] = self.random.choice("01")
        elif isinstance(option, Number) and option.name in ("speed", "seed"):
            self.given[option.name] = str(self.random.randint(1, 5))
        return super()._read(option)


def random_link(page, seed):
    link = RandomLink(page, {}, 20)
    link.random = random.Random(f"{page} {seed}")
    link.given["sample"] = link.random.choice(list(samples()))
    if page == "experiments":
        link.given |= {"values": "4 5", "seeds": "1", "jobs": "8", "tries": "20"}
    draw_link(link)
    return f"{page}?{urlencode(link.given)}"


def as_json(data):
    return json.loads(script_json(data))


def shapes_at(board, index):
    shapes = {}
    for frame in board["frames"][: index + 1]:
        shapes |= frame["changes"]
    return {key: shape for key, shape in shapes.items() if shape}


def comparable_traces(figures, link):
    """Return the traces of each figure, or only their names and types if they plot times."""
    if not any(part in link for part in TIMED):
        return [figure["data"] for figure in figures]
    return [[(trace.get("name"), trace["type"]) for trace in figure["data"]] for figure in figures]


class PageContent(NamedTuple):
    """This is what a page shows: its board, its charts, and the data of its other components."""

    board: dict | None
    charts: list[dict]
    components: dict


def capture_page(link, monkeypatch):
    boards = []
    charts = []
    components = {}
    show_chart = widgets.show_chart

    def record_board(board, *_):
        boards.append(as_json(encode_board(board)))

    def record_chart(figure, key, **settings):
        if not key.startswith("progress-"):
            charts.append(json.loads(figure.to_json()))
        return show_chart(figure, key, **settings)

    def record_component(_, key, data, *rest):
        components[key] = data

    monkeypatch.setattr(page_link, "show_board", record_board)
    monkeypatch.setattr(widgets, "show_chart", record_chart)
    monkeypatch.setattr(messages, "show_component", record_component)
    page, options = parse_address(link)
    app = open_page(page, **options)
    # A solver runs in the background, and the page runs again when it ends.
    while app.get("progress"):
        app.run()
    return PageContent(boards[-1] if boards else None, charts, components)


def assert_slide_matches(link, page):
    slide = json.loads(draw_view(view_of(link), threading.Event(), print).text)
    figures = [figure for _, figure in slide.get("charts", [])]
    assert comparable_traces(figures, link) == comparable_traces(page.charts, link)
    if "workbench" in slide:
        workbench = as_json(page.components["workbench"])
        assert slide["workbench"]["instance"] == workbench["instance"]
        assert slide["workbench"]["lanes"] == workbench["lanes"]
    elif "exercises" in slide:
        assert slide["exercises"][0] == json.loads(page.components["exercise"]["exercise"])
    elif "firstFrame" in slide:
        assert shapes_at(slide["board"], slide["firstFrame"]) == shapes_at(page.board, 0)
    else:
        assert slide.get("board") == page.board


def assert_draw_command_matches(link, page, monkeypatch, cli, tmp_path):
    pictures = []
    initialise_player = Player.__init__

    def record_picture(player, picture):
        pictures.append(picture)
        initialise_player(player, picture)

    monkeypatch.setattr(Player, "__init__", record_picture)
    output = tmp_path / "picture.html"
    status, _, errors = cli("draw", f"/{link}", "--output", output)
    if pictures[0].board or pictures[0].charts:
        assert status == 0, errors
    else:
        assert "There is nothing to draw." in errors
    figures = [json.loads(chart.figure.to_json()) for chart in pictures[0].charts]
    assert comparable_traces(figures, link) == comparable_traces(page.charts, link)
    if page.board:
        saved = re.search(r'<script id="saved"[^>]*>(.*?)</script>', output.read_text("utf-8"))
        assert json.loads(saved[1])["board"] == page.board


def assert_one_picture(link, monkeypatch, cli, tmp_path):
    page = capture_page(link, monkeypatch)
    assert_slide_matches(link, page)
    assert_draw_command_matches(link, page, monkeypatch, cli, tmp_path)


def test_the_docs_and_lectures_have_links_to_every_page():
    linked_pages = {parse_address(link)[0] for link in DOCUMENTED_LINKS}
    assert linked_pages >= set(PAGES_WITH_PICTURES) - {"start"}


@pytest.mark.parametrize("link", [*DOCUMENTED_LINKS, *EDGE_CASES], ids=lambda link: link[:80])
def test_a_documented_link_gives_one_picture(link, monkeypatch, cli, tmp_path):
    assert_one_picture(link, monkeypatch, cli, tmp_path)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("page", PAGES_WITH_PICTURES)
def test_a_link_with_random_options_gives_one_picture(page, seed, monkeypatch, cli, tmp_path):
    assert_one_picture(random_link(page, seed), monkeypatch, cli, tmp_path)
