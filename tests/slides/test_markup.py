"""These tests check that common markup is understood, and that all other markup gets a warning."""

import pytest

from cliquesched.slides.deck import deck_data
from cliquesched.slides.lecture import read_lecture
from cliquesched.slides.lectures import built_in_lectures
from tests.slides.reading import case, only_slide, outline, shown_words, warnings_of


@pytest.mark.parametrize(
    ("name", "words", "markup"),
    [
        ("raw-pause", "Which job goes first? The shortest.", '<div class="fragment">'),
        ("raw-eqref", "«Cj=Sj+pj(1)» Now add (1) over all jobs.", "<math"),
        ("raw-textbf", "The order is always by length.", "<strong>always</strong>"),
        (
            "raw-footnote",
            "The rule is optimal.1 Swap two neighbours to see it.",
            '<ol class="footnotes">',
        ),
        ("raw-line-break", "machine jobs left fold trim", "<td>fold<br>trim</td>"),
        ("raw-heading-attributes", "Each machine runs its shortest job first.", "<p>"),
        ("raw-github-maths", "The cost is «∑jCj». «Cj=Sj+pj»", '<math display="block"'),
        (
            "warned-theorem",
            "Theorem (Layers) Every layer has a matching of size «m».",
            'class="statement"',
        ),
    ],
)
def test_the_frozen_lectures(name, words, markup):
    assert outline(case(name))[1] == ("Short jobs first", words)
    assert markup in read_lecture(case(name)).slides[0].html
    assert warnings_of(case(name)) == []


@pytest.mark.parametrize(
    ("text", "markup"),
    [
        (r"\emph{a \textbf{b} {c}} d", "<em>a <strong>b</strong> {c}</em> d"),
        (
            r"{\bf a} \texttt{b} \textsc{c}",
            '<strong>a</strong> <code>b</code> <span class="smallcaps">c</span>',
        ),
        (r"\textbf{a *b} c*", "<strong>a <em>b</em></strong> c"),
        (r"\alert{<b>x}", '<strong class="alert">&lt;b&gt;x</strong>'),
        ('[a]{.underline onclick="x"} ~~b~~', "<u>a</u> <s>b</s>"),
        ("a<BR/>b\\\\\nc", "a<br>b<br>\nc"),
        (
            r"\href{https://example.org/}{a}",
            '<a href="https://example.org/" target="_blank" rel="noreferrer">a</a>',
        ),
        (r"\href{javascript:alert(1)}{a}", r"<p>\href{javascript:alert(1)}{a}</p>"),
        (
            "\\begin{enumerate}\n    \\item a\n\n        b\n    \\item c\n\\end{enumerate}",
            "<p>b</p>\n</li><li",
        ),
        (
            "Code:\n\n    \\begin{proof}\n    \\pause\n    \\end{proof}",
            "<code>\\begin{proof}\n\\pause\n\\end{proof}\n",
        ),
    ],
)
def test_styles_breaks_and_lists(text, markup):
    assert markup in only_slide(text).html


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "\\begin{lemma}\n    Let $m$ be\n\n    - even\n\\end{lemma}\nAfter",
            "Lemma Let «m» be even After",
        ),
        (
            "\\begin{definition*}[Case $m=2$]a\\label{d}\\end{definition*}",
            "Definition (Case «m=2») a",
        ),
        ("\\begin{proof}[Sketch]\n\\begin{align*}a&=b\\end{align*}\n\\end{proof}", "Sketch «a=b»"),
        ("\\newtheorem{satz}{Satz}\n\\begin{satz}[Hall]a\\end{satz}", "Satz (Hall) a"),
        ("\\begin{block}{Idea}a\\end{block}", "Idea a"),
        ("::: theorem\na\n:::\n::: proof\nb\n:::", "Theorem a Proof b"),
        ('::: {.lemma name="Hall"}\na\n:::', "Lemma (Hall) a"),
        ("::: Definition Layer\na\n:::", "Definition (Layer) a"),
        ("::: {#thm-layers}\n## Layers\n\na\n:::", "Theorem (Layers) a"),
    ],
)
def test_theorems_and_proofs(text, words):
    slide = only_slide(text)
    assert (shown_words(slide.html), slide.problems) == (words, ())
    assert "<pre>" not in slide.html


@pytest.mark.parametrize(
    ("text", "fragments"),
    [
        ("a \\pause b", 1),
        ("- a \\pause\n  - b\\pause\n- c", 2),
        ("\\begin{itemize}[<+->]\\item a\\item b\\end{itemize}", 2),
        ("\\begin{proof}a\n\\pause\nb\\end{proof}", 1),
    ],
)
def test_a_pause_may_stand_anywhere(text, fragments):
    slide = only_slide(text)
    assert slide.fragments == fragments
    assert slide.html.count('class="fragment') == fragments
    assert slide.problems == ()


def test_a_reference_may_come_before_its_equation():
    text = (
        "## A\n\nSee \\eqref{b} and \\ref{a}.\n\n## B\n\n$$x "
        "\\tag{A}\\label{a}$$\n\\begin{equation}y\\label{b}\\end{equation}"
    )
    assert outline(text)[1] == ("A", "See (1) and A.")
    assert warnings_of(text) == []


def test_each_slide_shows_its_own_footnotes():
    text = (
        "## A\n\na[^x] b^[inline] c\\footnote{third}\n\n## B\n\nd[^x]\n\nNote: e\n\n[^x]: "
        "Shared, $m$."
    )
    assert outline(text) == {
        1: ("A", "a1 b2 c3 Shared, «m». inline third"),
        2: ("B", "d1 Shared, «m»."),
    }
    assert warnings_of(text) == []


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("a\nb \\cite{x}", 4, 'the LaTeX command "\\cite"'),
        ("$$a\nb$$ c\n\\only<2>{d}", 5, '"\\only"'),
        ("\\textbf{never closed", 3, '"\\textbf"'),
        ("- a\n- <b>b</b>", 4, 'the HTML tag "<b>"'),
        ('| a |\n| - |\n| b |\n| <img src="x"> |', 6, "the HTML tag"),
        ("a {.smaller}", 3, "the attribute block"),
        ("a[^none]", 3, "the undefined footnote"),
        ("a\n\n[^unused]: b", 5, "Nothing refers to the footnote"),
        ("##\u00a0Title", 3, "without an ordinary space"),
        ("a\n\n--\n\nb", 5, 'A line "--"'),
        ("Job  Time\n---  ----\na    1", 3, "This table is shown as typed"),
        (
            "--------\nJob Time\n--- ----\na   1\n\nb   2\n--------",
            3,
            "This table is shown as typed",
        ),
        ("+---+---+\n| a | b |\n+---+---+", 3, "This table is shown as typed"),
        ("![a](a.png =300x)", 3, "the markup"),
        ("See @fig-layers.", 3, "the cross-reference"),
        ("a [@hall1935]", 3, "the citation"),
        ("see \\eqref{none}", 3, "No numbered equation"),
        ("::: callout\na\n:::", 3, "of no known kind"),
        ("\\begin{theorem}\na", 3, "never closed"),
        ("[a]{.red}", 3, "are not known"),
    ],
)
def test_other_markup_gets_a_warning_with_its_line_but_none_on_the_slide(text, line, words):
    data, (problem,) = deck_data(read_lecture(f"## A\n\n{text}"), {})
    assert problem.line == line
    assert words in problem.text
    assert data["slides"][0]["problems"] == []


@pytest.mark.parametrize(
    "text",
    [
        "`\\cite` `<b>`",
        "```\n\\cite <b> {.a}\n```",
        "a < b > c, {j1, j2}, {1}, x<3, a\\b",
        "\\<b> \\\\cite &lt;b&gt;",
    ],
)
def test_code_escapes_and_ordinary_signs_get_no_warning(text):
    assert only_slide(text).problems == ()


@pytest.mark.parametrize("name", built_in_lectures())
def test_a_built_in_lecture_gets_no_warning(name):
    assert warnings_of(built_in_lectures()[name]) == []


def test_publish_prints_the_warning(cli, tmp_path):
    (tmp_path / "a.md").write_text("## One\n\nBy \\cite{hall}.")
    status, _, errors = cli("publish", tmp_path / "a.md", "--output", tmp_path / "site")
    assert status == 0
    assert "\\cite" in errors
    assert "(line 3)" in errors
