"""These tests check a formula's options, tags, environments and paired delimiters."""

import re
from xml.etree.ElementTree import fromstring

import pytest

from cliquesched.drawing.mathml import CannotTypeset
from cliquesched.slides.lecture import read_lecture
from cliquesched.slides.macros import Formulas
from tests.conftest import CASES

DELIMITERS = r"""
\DeclarePairedDelimiter{\ceil}{\lceil}{\rceil}
\DeclarePairedDelimiter\abs{|}{|}
\DeclarePairedDelimiterX\set[2]{\{}{\}}{#1 \delimsize| #2}
\DeclarePairedDelimiterXPP\norm[1]{c}{\lVert}{\rVert}{_2}{#1}
"""


def typeset(latex):
    formulas = Formulas()
    assert formulas.mathml(DELIMITERS, is_block=True) == ""
    return formulas.mathml(latex, is_block=True)


def shown(markup):
    """Return the visible characters of the markup, in the order of its elements."""
    return re.sub(r"<[^>]*>|[\s\u2061-\u2063\ufe00]", "", markup)


def rows_of(latex):
    return [shown("".join(row.itertext())) for row in fromstring(typeset(latex)).iter("mtr")]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("maths-aligned-position", "C1=p1C2=p1+p2"),
        ("maths-row-spacing", "C1=p1C2=p1+p2"),
        ("maths-big-bracket-with-power", "(∑jpj)2≤n(∑jpj2)"),
        ("warned-alignat", "xij≥0foralliyj≤1forallj"),
        ("warned-mathclap", "∑jonmachineipj"),
        ("warned-paired-delimiter", "Thereare⌈n/m⌉layers,or⌈nm⌉."),
        ("warned-smallmatrix", "Thetimesare(1432)."),
        ("warned-tag", "Cj=Sj+pj(A)"),
        ("warned-tag-in-equation", "Cj=Sj+pj(∗)"),
    ],
)
def test_a_lecture_shows_its_formula_without_a_warning(name, expected):
    text = (CASES / f"lectures/{name}.md").read_text(encoding="utf-8")
    slide = read_lecture(text).slides[0]
    assert shown(slide.html) == expected
    assert not slide.problems


@pytest.mark.parametrize(
    ("option", "ems"),
    [
        ("[6pt]", 0.6),
        ("*[6pt]", 0.6),
        (" [ 6 pt ]", 0.6),
        ("[.5em]", 0.5),
        ("[1,5em]", 1.5),
        ("[-1pt]", -0.1),
        ("[2mm]", 0.569),
        (r"[\jot]", 0.3),
        (r"[0.5\baselineskip]", 0.6),
        ("[6pt plus 2pt]", 0.6),
    ],
)
@pytest.mark.parametrize(
    "template",
    [
        "@",
        r"\substack{@}",
        r"\boxed{@}",
        r"\begin{align*}@\end{align*}",
        r"\begin{array}{l}@\end{array}",
    ],
)
def test_the_option_of_a_line_break_is_a_gap(template, option, ems):
    markup = typeset(template.replace("@", rf"a \\{option} b"))
    first, second = fromstring(markup).iter("mtd")
    assert shown(markup) == "ab"
    assert first.get("style").endswith(f"padding-bottom: {0.15 + ems:.3f}em")
    assert "padding-bottom: 0." not in second.get("style", "")


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"a \\* b", "ab"),
        (r"\begin{aligned}[t] a \end{aligned}", "a"),
        (r"\begin{gathered} [b] a \end{gathered}", "a"),
        (r"\begin{alignedat}[c]{2} a &= b \end{alignedat}", "a=b"),
        (r"\begin{array}[t]{@{}l*{2}{c}} a & b & d \end{array}", "abd"),
        (r"\begin{multlined}[t][0.5\textwidth] a \\ b \end{multlined}", "ab"),
        (r"\begin{pmatrix*}[r] a \end{pmatrix*}", "(a)"),
        (r"\begin{bsmallmatrix*}[l] a \end{bsmallmatrix*}", "[a]"),
        (r"\smash[b]{y}", "y"),
        (r"\cfrac[l]{a}{b}", "ab"),
        (r"\xrightarrow[a]{b}", "→ab"),
        (r"\sqrt[\leftroot{2}3]{x}", "x3"),
        (r"\underbracket[1pt][2pt]{x}", "x⎵"),
        (r"\stackrel[a]{b}{=}", "=ab"),
        (r"\textcolor[rgb]{1,0,0}{x}", "x"),
        (r"\cancel[red]{x}", "x"),
        (r"\makebox[2cm][l]{so} \mathmakebox[2em]{x}", "sox"),
        (r"\mathclap[\scriptstyle]{x}", "x"),
        (r"\smashoperator[r]{\sum_j} x", "∑jx"),
        (r"a \displaybreak[2] \\ b \label[equation]{b}", "ab"),
    ],
)
def test_an_option_is_not_printed(latex, expected):
    assert shown(typeset(latex)) == expected


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"x \\ [a,b]", "x[a,b]"),
        (r"x \\[n]", "x[n]"),
        (r"x \\[2m]", "x[2m]"),
        (r"x \\ [0,1) \\ (0,1]", "x[0,1)(0,1]"),
        (r"x \\{}[6pt]", "x[6pt]"),
        (r"x \\[6pt] [n]", "x[n]"),
        (r"\begin{aligned}[a,b] &= c \end{aligned}", "[a,b]=c"),
        (r"\begin{aligned}[t] [t] \end{aligned}", "[t]"),
        (r"\begin{pmatrix}[r] \end{pmatrix}", "([r])"),
        (r"\begin{equation*}[t] \end{equation*}", "[t]"),
        (r"\frac{a}{b}[t] \mathbb{E}[X]", "ab[t]𝔼[X]"),
    ],
)
def test_a_genuine_bracket_stays_mathematics(latex, expected):
    assert shown(typeset(latex)) == expected


@pytest.mark.parametrize(
    ("latex", "reason"),
    [
        (r"a \\[6pts] b", "not a length"),
        (r"a \\[\mygap] b", "mygap"),
        (r"\boxed[red]{x}", "takes no option"),
        (r"\underbrace[1pt]{x}", "takes no option"),
        (r"\begin{bmatrix}[cc|c] a \end{bmatrix}", "Use an array"),
        (r"\begin{matrix*}[S] a \end{matrix*}", "Use an array"),
        (r"\begin{alignat}[t]{2} a \end{alignat}", "number of column pairs"),
        (r"\begin{array}{p{2cm}} a \end{array}", "columns of an array"),
        (r"\begin{equation} a \tag{A} \tag{B} \end{equation}", "two tags"),
        (r"\begin{align} a \end{gather}", r"end\{align\} is missing"),
        ("{" * 2000 + "}" * 2000, "nested too deeply"),
    ],
    ids=lambda value: value[:30],
)
def test_what_cannot_be_honoured_is_refused_with_its_reason(latex, reason):
    with pytest.raises(CannotTypeset, match=reason):
        typeset(latex)


@pytest.mark.parametrize(
    ("latex", "rows"),
    [
        (r"a \tag{A}", ["a(A)"]),
        (r"\tag*{Hall} a", ["aHall"]),
        (r"a \tag{LP$_2$}", ["a(LP2)"]),
        (r"a \tag{\star}", ["a(⋆)"]),
        (r"a \tag1 \\ b \tag2", ["a(1)", "b(2)"]),
        (r"\begin{equation*} a \tag{A} \end{equation*}", ["a(A)"]),
        (
            r"\begin{align} a \\ b \tag{A} \\ c \notag \\ d \\ \end{align}",
            ["a(1)", "b(A)", "c", "d(2)"],
        ),
        (r"\begin{aligned}[t] a \tag{A} \\ b \tag*{B} \end{aligned}", ["a(A)", "bB"]),
        (r"\begin{alignat}{1} a &= b \\ &= c \end{alignat}", ["a=b(1)", "=c(2)"]),
        (r"\begin{flalign} a &= b && \nonumber \\ &= c \end{flalign}", ["a=b", "=c(1)"]),
        (r"\begin{multline} a \tag{A} \\ + b \end{multline}", ["a", "+b(A)"]),
        (r"\begin{equation}\begin{split} a \\ b \end{split}\end{equation}", ["ab(1)", "a", "b"]),
    ],
)
def test_each_tag_stands_in_the_row_of_its_equation(latex, rows):
    assert rows_of(latex) == rows


def test_labels_name_numbers_and_tags_across_formulas():
    formulas = Formulas()
    formulas.mathml(r"\begin{align} a \label{a} \\ b \label{b} \tag{$\ast$} \end{align}", True)
    formulas.mathml(r"c \tag*{\ref{a}b} \label{c}", True)
    formulas.mathml(r"\begin{multline} d \label{d} \\ e \end{multline}", True)
    assert formulas.labels == {"a": "1", "b": "∗", "c": "1b", "d": "2"}
    assert shown(formulas.mathml(r"\overset{\eqref{b}}{=} \text{by \ref{d}}", False)) == "=(∗)by2"
    assert not formulas.has_unknown_reference


def test_a_second_pass_resolves_a_reference_to_a_later_equation():
    earlier = r"\begin{equation} \eqref{later} \label{earlier} \end{equation}"
    first_pass = Formulas()
    with pytest.raises(CannotTypeset, match="label later"):
        first_pass.mathml(earlier, True)
    first_pass.mathml(r"\begin{equation} b \label{later} \end{equation}", True)
    assert first_pass.has_unknown_reference
    assert first_pass.labels == {"earlier": "1", "later": "2"}
    assert shown(Formulas(first_pass.labels).mathml(earlier, True)) == "(2)(1)"


def test_a_tag_stays_text():
    formulas = Formulas()
    markup = formulas.mathml(r"a \tag{<img src=x> \& 5\%} \label{a}", True)
    markup += formulas.mathml(r"\eqref{a}", False)
    assert "<img" not in markup
    assert shown(markup) == "a" + "(&lt;imgsrc=x&gt;&amp;5%)" * 2


@pytest.mark.parametrize(
    ("latex", "spelt_out"),
    [
        (r"\ceil{x}", r"\lceil x \rceil"),
        (r"\ceil*{x}", r"\left\lceil x \right\rceil"),
        (r"\ceil[\Big]{x}^2", r"\Bigl\lceil x \Bigr\rceil^2"),
        (r"\abs{-\abs*{x}}", r"\lvert -\left|x\right| \rvert"),
        (r"\set{x}{y}", r"\{ x | y \}"),
        (r"\set*{x}{y}", r"\left\{ x \middle| y \right\}"),
        (r"\set[\big]{x}{y}", r"\bigl\{ x \big| y \bigr\}"),
        (r"\norm*{x}", r"c \left\lVert x \right\rVert_2"),
    ],
)
def test_a_paired_delimiter_means_what_mathtools_says(latex, spelt_out):
    assert typeset(latex) == typeset(spelt_out)


@pytest.mark.parametrize(
    ("latex", "markup"),
    [
        (r"\smash[b]{y}", '<mpadded depth="0">'),
        (r"\smash{y}", '<mpadded height="0" depth="0">'),
        (r"\mathbf{\mathllap{x}}", '<mpadded width="0"><mrow style="translate: -100%"><mi>𝐱'),
        (r"\begin{smallmatrix} a \end{smallmatrix}", 'scriptlevel="1"'),
        (r"\begin{matrix*}[r] a \end{matrix*}", "text-align: right"),
        (r"\begin{array}{c} a \\ \hline \end{array}", "border-bottom"),
        (r"\begin{cases*} 1 & if $x$ \end{cases*}", "<mtext>if\xa0</mtext><mi>x</mi>"),
        (r"\text{5\% of}", "5%\xa0of"),
        (r"\hspace{1cm}", "width:2.8453em"),
    ],
)
def test_a_layout_reaches_the_markup(latex, markup):
    assert markup in typeset(latex)
