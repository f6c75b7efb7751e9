"""These tests read what people write in Marp, reveal.js, Pandoc and LaTeX."""

import base64
import re

import pytest

from cliquesched.slides.deck import Drawn, deck_data, view_of
from cliquesched.slides.lecture import read_lecture, title_of
from cliquesched.slides.lectures import built_in_lectures
from tests.conftest import CASES

PNG = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg=="
)


def words(markup):
    """Return the words that HTML shows, with each formula between guillemets."""
    markup = re.sub(
        r"<math.*?</math>",
        lambda found: f"«{re.sub('<[^>]*>', '', found[0])}»",
        markup,
        flags=re.DOTALL,
    )
    return " ".join(re.sub("[\u2061-\u2063\ufe00]", "", re.sub("<[^>]*>", " ", markup)).split())


def one_slide(text, **settings):
    (slide,) = read_lecture(f"## A\n\n{text}", **settings).slides
    return slide


@pytest.mark.parametrize(
    ("name", "title", "slides"),
    [
        ("bare-align", "Cliques", {"Bare": "«a=b=c»"}),
        ("commented-out", "Cliques", {"Kept": "Text."}),
        ("fence-url", "Cliques", {"Get it": "https://example.org/jobs.csv"}),
        (
            "front-matter",
            "Cliques, week 2",
            {"Cliques, week 2": "", "Layers": "", "Matchings": "One for each machine."},
        ),
        ("notes", "Cliques", {"Quiz": "What is the optimum?", "Reveal": "Why?", "Pandoc": ""}),
        ("parens", "Cliques", {"Cost": "Minimise «∑jwjCj» where «Cj=Sj+pij»"}),
        (
            "rules",
            "Cliques",
            {"Cliques": "", "Layers": "One.", "Part two": "Two.", "Small": "Three."},
        ),
        (
            "table-bars",
            "Cliques",
            {"Classes": "problem status «P|cliques|∑Cj» polynomial «R||∑wjCj» NP-hard"},
        ),
        (
            "aligned",
            "Cliques",
            {"LP": "«min ∑jCjs.t. xij≥0»", "Cases": "«pj={1j∈A2else»", "align": "«a=b=c»"},
        ),
        (
            "signs-and-lists",
            "Lecture",
            {
                "Signs": "«a≠b», «a≰b», «𝒩𝒫», «𝐀𝐱», «x»",
                "Macros": "Later: «OPT≤3». first inner second",
            },
        ),
        (
            "tight-dollars",
            "Cliques",
            {
                "Tight": "The cost is «∑jCj−1» and so on.",
                "Spaced": "Let «xj» be; «P||∑Cj» and «m»2.",
                "Table": "a b «P||Cmax» hard",
            },
        ),
    ],
)
def test_files_that_people_wrote(name, title, slides):
    text = (CASES / f"lectures/{name}.md").read_text(encoding="utf-8")
    for lecture in (read_lecture(text), read_lecture(text.replace("\n", "\r\n"))):
        assert (lecture.title, title_of(text)) == (title, title)
        assert {slide.title: words(slide.html) for slide in lecture.numbered.values()} == slides
        assert [slide.problems for slide in lecture.slides if slide.problems] == []


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("From $5-$6, or 5 $ and 6 $.", "From $5-$6, or 5 $ and 6 $."),
        (r"See \[1\], \$3 and `$x$`.", "See [1], $3 and $x$ ."),
        ("    $x$ <!-- kept -->", "$x$ &lt;!-- kept --&gt;"),
        ("> $$\n> a\n> $$", "«a»"),
        (r"$\newcommand{\R}{r}\R \text{ if $x$}$", "«r if x»"),
        ("\\DeclareMathOperator*{\\best}{best}\n\n$\\best_x$", "«bestx»"),
        (r"$\newcommand{\g}[1][]{\ifthenelse{\equal{#1}{}}{c}{#1 c}} \g|\g[2]$", "«c|2c»"),
        (r"$\newcommand{\NP}{\textnormal{\sffamily NP}\xspace}\NP$", "«NP»"),
        (r"\begin{eqnarray*}a&=&b\end{eqnarray*} $$\begin{split}a&=b\end{split}$$", "«a=b» «a=b»"),
        (r"\begin{equation}a\label{one}\end{equation} by $\eqref{one}$", "«a(1)» by «(1)»"),
        ("Title\n---\n\nSetext", None),
    ],
)
def test_what_is_a_formula(text, shown):
    slides = read_lecture(f"## A\n\n{text}").slides
    assert [words(slide.html) for slide in slides] == ([shown] if shown else ["", "Setext"])
    assert slides[0].problems == ()


@pytest.mark.parametrize(
    ("latex", "markup"),
    [
        (r"a\\b", "</mtr><mtr>"),
        (r"\boxed{x}", 'class="box"'),
        (r"\cancel{x}", 'class="updiagonalstrike"'),
        (r"a\not|b", 'class="updiagonalstrike"'),
        (r"\overline{xy}", 'class="overlined"'),
        (r"\color{red}x", '<mrow style="color:#FF0000;"><mi>x</mi>'),
    ],
)
def test_what_would_else_be_lost_in_silence(latex, markup):
    assert markup in one_slide(f"$${latex}$$").html


@pytest.mark.parametrize(
    ("latex", "reason"),
    [
        (r"\nonsense x", r'Unknown command "\nonsense"'),
        (r"a&b", "may only appear in a table-like environment"),
        (r"\frac{a", "A } is missing"),
        (r"\eqref{later}", "No numbered equation has the label later"),
        (r"\def\a{\a}\a", "Its macros expand past the limit"),
    ],
)
def test_a_formula_that_cannot_be_drawn_is_source_with_its_slide_and_line(latex, reason):
    data, (problem,) = deck_data(read_lecture(f"## A\n\n<!--\n\n-->\n## B\n\nSo\n${latex}$"), {})
    assert problem.line == 9
    assert problem.text.startswith("Slide 2, “B”: The formula")
    assert reason in problem.text
    assert "<code>" in data["slides"][1]["html"]


def test_notes_reach_a_site_only_when_asked_for(cli, tmp_path):
    text = (
        CASES / "lectures/notes.md"
    ).read_text() + "\n## More\n\n<!-- $\\hush$ -->\n<!--\n## Exam\n\nsolution\n-->"
    (tmp_path / "a.md").write_text(text)
    for flags, are_there in (([], False), (["--with-notes"], True)):
        assert (
            "The formula \\hush"
            in cli("publish", tmp_path / "a.md", "--output", tmp_path / "site", *flags)[2]
        )
        site = "".join(path.read_text(encoding="utf-8") for path in (tmp_path / "site").iterdir())
        assert {
            secret in site for secret in ("it is 17", "answer is Hall", "<p>secret", "hush")
        } == {are_there}
        assert "## Exam" not in site
        assert ">Exam" not in site


def test_publish_takes_an_encoding(cli, tmp_path):
    status, _, error = cli("publish", CASES / "lectures/gbk.md", "--output", tmp_path)
    assert status == 2
    assert "does not name its code page" in error
    assert (
        cli("publish", CASES / "lectures/gbk.md", "--output", tmp_path, "--encoding", "gbk")[0] == 0
    )
    assert "第一页" in (tmp_path / "gbk.html").read_text(encoding="utf-8")


def test_a_title_slide_moves_no_address():
    lecture = read_lecture(
        "---\ntitle: 'Week 2: $m$'\nauthor:\n  - name: A\n  - B\n---\n## One\n## Two"
    )
    assert [
        (number, words(one.title_html), words(one.html)) for number, one in lecture.numbered.items()
    ] == [
        (0, "Week 2: «m»", "A, B"),
        (1, "One", ""),
        (2, "Two", ""),
    ]
    assert (
        words(read_lecture("# Old\n\nWelcome.\n\n## One\n\nText.").numbered[1].html)
        == "Welcome. Text."
    )
    assert [one.title for one in read_lecture("Hello\n\n---\n\n### Two\n\n---\n").slides] == [
        "Untitled",
        "Two",
    ]


@pytest.mark.parametrize(
    ("start", "text", "fragments"),
    [
        ("", "a\n\n. . .\n\nb\n\n. . .\n\nc", 2),
        ("", "::: incremental\n- a\n  - inner\n- b\n:::\n\n- c", 2),
        ("", '- a <!-- .element: class="fragment" -->\n- b', 1),
        ("---\nmarp: true\n---\n", "* a\n* b\n\ntext\n\n- c", 2),
        ("---\nincremental: true\n---\n", "1. a\n2. b", 2),
        (
            "",
            ':::: columns\n::: {.column width="30%"}\na\n\n. . .\n\nb\n:::\n::: column\nc\n:::\n'
            "::::\n:::",
            1,
        ),
    ],
)
def test_points_that_appear_one_at_a_time(start, text, fragments):
    (slide,) = read_lecture(f"{start}## A\n\n{text}").slides
    assert slide.fragments == slide.html.count('class="fragment"') == fragments
    assert (slide.html.count("<div"), slide.notes) == (slide.html.count("</div>"), "")


@pytest.mark.parametrize(
    ("links", "steps", "problem"),
    [
        (["step=2", "step=5"], [2, 3, 4], ""),
        (["step=11"], [11, 12, 13], ""),
        (["steps=2-3,7", "step=3"], [2, 3, 7], ""),
        (["steps=12-14"], [12, 13], "no step 14"),
        (["steps=5-2"], [1], "must run forwards"),
    ],
)
def test_a_slides_steps(links, steps, problem):
    lecture = read_lecture("".join(f"## A\n[a](/layer_matching?{link})\n" for link in links))
    data, problems = deck_data(lecture, {view_of("layer_matching?"): Drawn(steps=13)})
    assert data["slides"][0]["steps"] == steps
    if problem:
        (reported,) = problems
        assert problem in reported.text
    else:
        assert problems == []


def test_images_come_from_the_lectures_folder_alone(tmp_path):
    (folder := tmp_path / "course").mkdir()
    for path in (folder / "my own.png", tmp_path / "private.png"):
        path.write_bytes(PNG)
    (folder / "link.png").symlink_to(tmp_path / "private.png")
    (folder / "notes.png").write_text("no image")
    own = one_slide("![w:300 A dot](my%20own.png){width=50%}", folder=folder)
    assert re.fullmatch(
        r'<p><img src="data:image/png;base64,[\w=+/]+" alt="A dot"></p>\n', own.html
    )
    for address, why in {
        "../private.png": "outside",
        tmp_path / "private.png": "outside",
        "link.png": "outside",
        "notes.png": "no PNG",
        "none.png": "no such file",
        "https://example.org/a.png": "fetches nothing",
    }.items():
        slide = one_slide(f"![It]({address})", folder=folder)
        assert slide.html == "<p>It</p>\n"
        assert why in slide.problems[0].text
    assert "Upload it" in one_slide(f"![It](<{folder / 'my own.png'}>)").problems[0].text
    assert (
        "<img"
        in one_slide(
            f"![It](pics/a.png)\n\n[a.png]: data:image/png;base64,{base64.b64encode(PNG).decode()}"
        ).html
    )


def test_an_svg_image_neither_runs_nor_fetches():
    svg = """<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"><script>alert(1)</script>
    <style>@import "https://example.org/a.css";</style><image href="https://example.org/a.png"/>
    <foreignObject><p>alert</p></foreignObject>
    <rect style="fill: url(https://example.org/b)" fill="url(#own)"/></svg>"""
    slide = one_slide(f"![It](data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()})")
    kept = base64.b64decode(re.search('base64,([^"]*)', slide.html)[1]).decode()
    assert "alert" not in kept
    assert "example.org" not in kept
    assert "url(#own)" in kept
    assert "without its scripts" in slide.problems[0].text


@pytest.mark.parametrize("name", built_in_lectures())
def test_a_built_in_lecture_has_notes_throughout_and_projects_no_prompt(name):
    for slide in read_lecture(built_in_lectures()[name]).numbered.values():
        assert slide.notes, slide.title
        assert "Ask:" not in slide.html


def test_a_brace_spans_all_that_it_holds():
    html = read_lecture("## A\n\n$\\underbrace{a+b}_n$").slides[0].html
    assert (
        '<mrow class="underbraced"><mrow><mi>a</mi><mo>+</mo><mi>b</mi></mrow></mrow><mi>n</mi>'
        in html
    )
