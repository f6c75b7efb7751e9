"""These tests read a lecture, draw the pictures that it links to, and publish it."""

import json
import re
import threading
import zipfile
from io import BytesIO

import pytest

from cliquesched import InstanceError, generate
from cliquesched.formats.link import encode_link
from cliquesched.slides.deck import draw_view, view_of
from cliquesched.slides.lecture import read_lecture
from cliquesched.slides.site import build_site
from cliquesched.ui.lectures.lecture_views import site_as_zip

CONTRACT = """# Identical machines

## Why is there always a matching?

[Figure 1](/layer_matching?sample=paper-figure-1&step=4)

Count the jobs of any $s$ cliques.
"""
HOSTILE = r"""
<script>alert(1)</script> <img src=x onerror=alert(1)>
![far](https://example.org/x.png) [a](javascript:alert(1))
$\text{<script>alert(1)</script>}$ $\href{javascript:alert(1)}{x}$ $\style{background:url(https://example.org)}{x}$
$\text{&#x3c;img src=x&#x3e;}$ [out](https://example.org/"onclick="x)
"""


def test_the_contracts_example():
    lecture = read_lecture(CONTRACT)
    (slide,) = lecture.slides
    assert (lecture.title, slide.title) == ("Identical machines", "Why is there always a matching?")
    assert slide.link == "layer_matching?sample=paper-figure-1&step=4"
    assert re.sub("<[^>]*>", "", slide.html).strip() == "Count the jobs of any s cliques."
    assert "<mi>s</mi>" in slide.html


@pytest.mark.parametrize(
    ("text", "link", "words"),
    [
        ("[a](https://class.example/app/solve?view=cost)\nSo.", "solve?view=cost", "So."),
        (
            "[the paper](https://example.org/) and [this](solve) too",
            "solve?",
            "the paper and this too",
        ),
        ("http://localhost:8501/?sample=infeasible", "?sample=infeasible", ""),
        ("[a][it]\n\n[it]: /gadgets", "gadgets?", ""),
        ("```\n## no slide\n[a](/solve)\n```", None, "## no slide\n[a](/solve)"),
        ("It costs $5, or $6.", None, "It costs $5, or $6."),
    ],
)
def test_which_link_is_the_picture(text, link, words):
    (slide,) = read_lecture(f"## One\r\n\r\n{text}").slides
    assert (slide.link, re.sub("<[^>]*>", "", slide.html).strip()) == (link, words)


def test_text_runs_no_script_and_fetches_nothing():
    lecture = read_lecture(f"# T\n{HOSTILE}\n## {' '.join(HOSTILE.splitlines()[1:3])}\n{HOSTILE}")
    for markup in (lecture.opening.html, lecture.slides[0].title_html, lecture.slides[0].html):
        tags = re.findall(r"<(\w+)([^>]*)>", markup)
        assert {name for name, _ in tags if not name.startswith("m")} <= {"p", "a", "code"}
        attributes = {name for _, text in tags for name in re.findall(r'(\w+)="[^"]*"', text)}
        assert attributes.isdisjoint({"src", "style", "onerror", "onclick"})
        assert not re.search(r'href="(?!https://example.org/)', markup)
    assert "&lt;script&gt;" in lecture.slides[0].html


@pytest.mark.parametrize(
    ("text", "words"), [("# Only a title", "no slide"), ("## a\n" * 201, "Too many slides")]
)
def test_refusals(text, words):
    with pytest.raises(InstanceError, match=words):
        read_lecture(text)


def draw_link(link):
    return draw_view(view_of(link), threading.Event(), print)


@pytest.mark.parametrize(
    ("link", "part"),
    [
        ("solve?view=compare&compare=auto+convex-rounding", "charts"),
        ("solve?view=progress&algorithm=unit-flow", "charts"),
        ("solve?sample=infeasible", "board"),
        (f"workbench?data={encode_link(generate('unrelated-weighted'))}", "workbench"),
        ("flow_networks?sample=fast-is-not-always-best&n1=2&focus=machine-1", "board"),
        (
            "integer_programs?sample=few-job-kinds&algorithm=nfold-by-machine&view=solution",
            "charts",
        ),
        (
            "integer_programs?sample=few-job-kinds&algorithm=nfold-by-clique&brick=2&solver=cbc",
            "board",
        ),
        ("gadgets?kind=any-cnf&view=solve", "board"),
        ("experiments?view=search", "charts"),
        ("exercises?kind=states&level=3&task-states=2&seed=x", "exercises"),
    ],
)
def test_views_that_the_lectures_do_not_use(link, part):
    assert json.loads(draw_link(link).text)[part]


def test_four_variables_flip_and_five_do_not():
    four, five = (
        draw_link(f"gadgets?kind=any-cnf&values=0110&formula=({'|'.join(names)})")
        for names in ("abcd", "abcde")
    )
    frames = json.loads(four.text)["board"]["frames"]
    assert (json.loads(four.text)["firstFrame"], four.steps) == (6, 1)
    assert [dict(frame["facts"])["Clauses"] for frame in frames] == ["0 / 1"] + ["1 / 1"] * 15
    assert len(json.loads(five.text)["board"]["frames"]) == 1


def test_a_broken_link_names_its_slide_and_spoils_no_other(cli, tmp_path):
    links = [
        "/layer_matchng",
        "/solve?sample=nothing",
        "/solve?data=xx",
        "/layer_matching?step=99",
        "/gadgets?formula=(x",
    ]
    (tmp_path / "mine.md").write_text(
        CONTRACT + "".join(f"\n## Broken {at}\n[a](<{link}>)\n" for at, link in enumerate(links, 2))
    )
    status, _, errors = cli("publish", tmp_path / "mine.md", "--output", tmp_path / "a/site")
    assert status == 0
    assert re.findall(r"warning: mine: Slide (\d), “Broken \1”", errors) == [
        "2",
        "3",
        "4",
        "5",
        "6",
    ]
    assert 'Did you mean "layer_matching"' in errors
    assert sorted(path.name for path in (tmp_path / "a/site").iterdir()) == [
        "index.html",
        "mine.html",
    ]
    assert "For m2, join each clique" in (tmp_path / "a/site/mine.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("names", "words"), [(["index.md"], "named index"), (["a.md", "A.txt"], "both become")]
)
def test_names_that_would_collide(cli, tmp_path, names, words):
    for name in names:
        (tmp_path / name).write_text(CONTRACT)
    status, _, errors = cli(
        "publish", *(tmp_path / name for name in names), "--output", tmp_path / "site"
    )
    assert status == 2
    assert words in errors
    assert (tmp_path / "site").exists() is False


def test_the_download_names_own_lectures_by_title():
    archive = zipfile.ZipFile(
        BytesIO(site_as_zip({"own-1": CONTRACT, "own-2": CONTRACT, "own-3": "# Empty"}))
    )
    stems = ["own-identical-machines", "own-identical-machines-2"]
    pages = ["index", *stems]
    sources = [*stems, "own-empty"]
    assert archive.namelist() == [
        *map("course/{}.html".format, pages),
        *map("sources/{}.md".format, sources),
    ]
    assert archive.read(f"sources/{stems[0]}.md").decode() == CONTRACT


def test_a_title_that_shows_nothing_stays_text_in_the_index():
    site = build_site({"a": read_lecture(r"## $\def\a{<script>}$")})
    assert b"<script>" not in site.files["index.html"]
    assert rb"\def\a{&lt;script&gt;}" in site.files["index.html"]
