"""These tests check that a lecture is divided into slides as its own dialect divides it."""

import pytest

from cliquesched.slides.lecture import read_lecture, title_of
from tests.slides.reading import case, outline, warnings_of

CLIQUES = ("Cliques", "They keep jobs apart.")
LAYERS = ("Layers", "Count the places backwards.")
MATCHINGS = ("Matchings", "One for each layer.")
TITLE = ("Keeping jobs apart", "")
MARP = "---\nmarp: true\n---\n"


def assert_only_warning(text, words):
    """Check that the lecture gets one warning with these words, or none if `words` is None."""
    if words is None:
        assert warnings_of(text) == []
    else:
        ((_, warning),) = warnings_of(text)
        assert words in warning


@pytest.mark.parametrize(
    ("name", "slides"),
    [
        (
            "headings-marp",
            [CLIQUES, ("Layers", "From the end Count the places backwards."), MATCHINGS],
        ),
        ("headings-marp-title-only", [TITLE, CLIQUES, LAYERS]),
        (
            "headings-pandoc-title-block",
            [("Keeping jobs apart", "Odile Varnemont 3 March 2026"), CLIQUES, LAYERS],
        ),
        (
            "headings-pandoc-level-three",
            [("Basics", ""), ("Model", ""), CLIQUES, LAYERS, MATCHINGS],
        ),
        ("headings-pandoc-sections", [TITLE, ("Model", ""), CLIQUES, ("Method", ""), LAYERS]),
        ("headings-pandoc-level-one", [TITLE, CLIQUES, LAYERS]),
    ],
)
def test_the_frozen_lectures(name, slides):
    assert outline(case(name)) == dict(enumerate(slides))
    assert warnings_of(case(name)) == []
    assert title_of(case(name)) == slides[0][0]


@pytest.mark.parametrize(
    ("text", "titles", "warning"),
    [
        (MARP + "## A\n### a\n## b\n\n***\n\n## B", ["A", "B"], None),
        (MARP + "# Only", ["Only"], None),
        (MARP + "<!-- headingDivider: 2 -->\n## A\na\n## B\nb", ["A", "B"], None),
        (MARP + "## A\na\n## B\nb", ["A", "B"], 'Add "headingDivider: 2"'),
        ("---\nmarp: true\ntitle: For the tab\n---\n# A\n\n---\n\n# B", ["A", "B"], None),
        ("% T\n\n# A\na\n## Block\nb\n# B\nc", ["T", "A", "B"], None),
        (
            "---\nformat:\n  revealjs:\n    slide-level: 3\n---\n## A\na\n### B\nb",
            ["A", "B"],
            None,
        ),
        (
            "---\ntitle: T\n---\n# A\na\n## Block\nb\n# B\nc",
            ["T", "A", "B"],
            'Add "slide-level: 1"',
        ),
        ("---\ntitle: T\n---\n# T\n## A\na", ["T", "A"], None),
        ("# T\n## A\n### Subtitle\na\n## B\n### Subtitle\nb", ["A", "B"], None),
        ("# T\n## A\na\n\nNote: b\n\n# Part\n## B\nb", ["T", "A", "Part", "B"], None),
        ("## A\n:::: columns\n::: column\n## Left\n:::\n::::\n## B", ["A", "B"], None),
    ],
)
def test_where_slides_start(text, titles, warning):
    assert [title for title, _ in outline(text).values()] == titles
    assert_only_warning(text, warning)


def test_a_slide_that_the_app_added_to_a_marp_lecture_keeps_its_picture():
    text = MARP + "# T\n\n---\n\n## A\n\n[a](/solve)\n\n## B\n\n[B](/gadgets)\n"
    assert [slide.link for slide in read_lecture(text).slides] == ["solve?", "gadgets?"]


def test_a_first_slide_with_a_picture_is_no_title_slide():
    lecture = read_lecture(MARP + "# A\n\n[a](/solve)\n\n---\n\n# B")
    assert (lecture.title, lecture.numbered[1].link) == ("A", "solve?")


def test_a_sentence_above_a_rule_stays_on_its_slide():
    text = case("rule-directly-under-text")
    assert outline(text) == {
        1: ("Cliques", "Jobs of one clique never share a machine."),
        2: ("", "A clique has at most as many jobs as there are machines."),
    }
    assert [line for line, _ in warnings_of(text)] == [4]


@pytest.mark.parametrize(
    ("text", "slides", "warning"),
    [
        ("## A\nwords\n---\n## B", [("A", "words"), ("B", "")], None),
        ("## A\n$$x$$\n---\nb", [("A", "«x»"), ("", "b")], None),
        ("## A\n\nTitle\n-----\nb", [("A", ""), ("Title", "b")], None),
        ("## A\n\nTitle\n---\nb", [("A", ""), ("Title", "b")], "make that text a heading"),
        (MARP + "## A\n<!-- c -->\n---\n## B", [("A", ""), ("B", "")], None),
    ],
)
def test_a_rule_under_text_is_warned_of_unless_the_file_settles_it(text, slides, warning):
    assert list(outline(text).values()) == slides
    assert_only_warning(text, warning)


def test_the_settings_of_remark_and_slidev_are_no_slides_and_no_text():
    slidev = "# A\n\n---\nlayout: center\n---\n\n# B\n\n## b\n\n---\n\n# C"
    assert list(outline(slidev).values()) == [("A", ""), ("B", "b"), ("C", "")]
    remark = "class: center\n\n## A\n\n---\ncount: false\n## B\na\n--\nb"
    assert list(outline(remark).values()) == [("A", ""), ("B", "a b")]
    assert read_lecture(remark).slides[1].fragments == 1
    assert [line for line, _ in warnings_of(remark)] == [1, 6]
