"""A link gives the same picture on its page, on a slide and from `draw`."""

import json
import random
import re
import threading
from urllib.parse import urlencode

import pytest

from cliquesched import generate
from cliquesched.drawing.board_json import board_data, script_json
from cliquesched.formats.link import link_text
from cliquesched.instances.samples import app_folder, samples
from cliquesched.slides.deck import draw_view, view_of
from cliquesched.slides.lectures import built_in_lectures
from cliquesched.ui import messages, page_link, widgets
from cliquesched.views.link import Link, page_and_options
from cliquesched.views.options import Choice, Number, Several, Toggle
from cliquesched.views.player import Player
from cliquesched.views.registry import PAGES_WITH_PICTURES, picture_of
from tests.ui.test_pages import open_page

TEXTS = [
    *built_in_lectures().values(),
    *(
        path.read_text("utf-8")
        for path in [app_folder() / "README.md", *app_folder().glob("docs/*.md")]
    ),
]
PAGE = "|".join(PAGES_WITH_PICTURES)
# Only a slide takes `part`.
WRITTEN = sorted(
    {
        view_of(re.sub(r"&part=\w+", "", link))
        for text in TEXTS
        for link in re.findall(rf"""/(?:{PAGE})(?:\?[^\s`")>…]*)?(?=[`")>])""", text)
    }
)
SIX_MACHINES = link_text(generate("uniform", jobs=14, machines=6, seed=3))
ONCE_DISAGREED = [
    f"solve?data={SIX_MACHINES}&view=cost&area-machines=m5+to+m6",
    "solve?view=compare&compare=auto+local-search+brute-force+layer-matching+convex-rounding",
    "integer_programs?",
    "gadgets?",
    "integer_programs?sample=few-job-kinds&algorithm=nfold-by-machine&view=solution",
    "integer_programs?sample=cliques-cost-a-lot&algorithm=position-ip&view=solution&solver=highs",
    "solve?sample=cliques-cost-a-lot&algorithm=position-ip&solver=highs",
    "flow_networks?sample=urgent-jobs&algorithm=copies-flow&focus=nonsense",
]
# These draw how long a run took.
TIMED = ("view=progress", "run=growth", "experiments?")


class RandomLink(Link):
    """Gives each option that its view asks for some value."""

    def open_with(self, options):
        """It will have options of its own."""

    def _read(self, option):
        if isinstance(option, Choice):
            self.given[option.name] = self.chance.choice(list(option.titles))
        elif isinstance(option, Several):
            self.given[option.name] = " ".join(self.chance.sample(list(option.titles)[:3], 2))
        elif isinstance(option, Toggle):
            self.given[option.name] = self.chance.choice("01")
        elif isinstance(option, Number) and option.name in ("speed", "seed"):
            self.given[option.name] = str(self.chance.randint(1, 5))
        return super()._read(option)


def random_link(page, seed):
    link = RandomLink(page, {}, 20)
    link.chance = random.Random(f"{page} {seed}")
    link.given["sample"] = link.chance.choice(list(samples()))
    if page == "experiments":
        link.given |= {"values": "4 5", "seeds": "1", "jobs": "8", "tries": "20"}
    picture_of(link)
    return f"{page}?{urlencode(link.given)}"


def as_json(data):
    return json.loads(script_json(data))


def shapes_at(board, index):
    shapes = {}
    for frame in board["frames"][: index + 1]:
        shapes |= frame["changes"]
    return {key: shape for key, shape in shapes.items() if shape}


def traces(figure, link):
    return [
        [trace.get("name"), trace["type"]] if any(timed in link for timed in TIMED) else trace
        for trace in figure["data"]
    ]


def on_the_page(link, monkeypatch):
    """Its board, its charts, and what a component of its own gets."""
    boards, charts, components, chart = [], [], {}, widgets.show_chart

    def note_chart(figure, key, **settings):
        charts.extend([] if key.startswith("progress-") else [json.loads(figure.to_json())])
        return chart(figure, key, **settings)

    monkeypatch.setattr(
        page_link, "show_board", lambda board, *_: boards.append(as_json(board_data(board)))
    )
    monkeypatch.setattr(widgets, "show_chart", note_chart)
    monkeypatch.setattr(
        messages, "show_component", lambda _, key, data, *rest: components.update({key: data})
    )
    page, options = page_and_options(link)
    app = open_page(page, **options)
    while app.get(
        "progress"
    ):  # A solver runs in the background, and the page runs again when it ends.
        app.run()
    return boards[-1] if boards else None, charts, components


def assert_one_picture(link, monkeypatch, cli, tmp_path):
    board, charts, components = on_the_page(link, monkeypatch)
    slide = json.loads(draw_view(view_of(link), threading.Event(), print).text)
    assert [traces(figure, link) for _, figure in slide.get("charts", [])] == [
        traces(figure, link) for figure in charts
    ]
    if "workbench" in slide:
        assert (
            as_json(components["workbench"]).items()
            >= {name: slide["workbench"][name] for name in ("instance", "lanes")}.items()
        )
    elif "exercises" in slide:
        assert json.loads(components["exercise"]["exercise"]) == slide["exercises"][0]
    elif "firstFrame" in slide:
        assert shapes_at(slide["board"], slide["firstFrame"]) == shapes_at(board, 0)
    else:
        assert slide.get("board") == board

    pictures, begin = [], Player.__init__
    monkeypatch.setattr(
        Player,
        "__init__",
        lambda player, picture: pictures.append(picture) or begin(player, picture),
    )
    status, _, errors = cli("draw", f"/{link}", "--output", tmp_path / "picture.html")
    assert status == 0 or not (board or charts), errors
    assert [traces(json.loads(one.figure.to_json()), link) for one in pictures[0].charts] == [
        traces(figure, link) for figure in charts
    ]
    if board:
        written = re.search(
            r'<script id="saved"[^>]*>(.*?)</script>',
            (tmp_path / "picture.html").read_text("utf-8"),
        )
        assert json.loads(written[1])["board"] == board


def test_the_docs_and_lectures_have_links_to_every_page():
    assert {page_and_options(link)[0] for link in WRITTEN} >= set(PAGES_WITH_PICTURES) - {"start"}


@pytest.mark.parametrize("link", [*WRITTEN, *ONCE_DISAGREED], ids=lambda link: link[:80])
def test_a_written_link(link, monkeypatch, cli, tmp_path):
    assert_one_picture(link, monkeypatch, cli, tmp_path)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("page", PAGES_WITH_PICTURES)
def test_a_link_with_random_options(page, seed, monkeypatch, cli, tmp_path):
    assert_one_picture(random_link(page, seed), monkeypatch, cli, tmp_path)
