"""These tests check that a speaker's note is never published, however it is written."""

import json
import random

import pytest

from cliquesched.slides.deck import deck_data
from cliquesched.slides.lecture import read_lecture
from tests.conftest import CASES
from tests.slides.reading import only_slide, outline, shown_words, warnings_of

KNOWN_SPELLINGS = [
    '<aside class="notes">\nPRIVATE\n</aside>',
    "<ASIDE data-markdown class='notes big'>\n\n    PRIVATE\n\n## "
    "PRIVATE\n\n---\nPRIVATE\n</ASIDE>",
    "<div class=notes><div>PRIVATE</div><p>PRIVATE</p></div>",
    '<p class="speaker-notes">PRIVATE</p>',
    "<Notes>PRIVATE</Notes>",
    '<section data-notes="PRIVATE > 1">',
    "note: PRIVATE\n\nPRIVATE",
    "NOTES:\n- PRIVATE",
    "  Note : PRIVATE",
    "Speaker notes: PRIVATE",
    "???\nPRIVATE",
    "\\note{PRIVATE {a} \\} $x$\n\nPRIVATE}",
    "\\note<2>[item] {PRIVATE}",
    "\\pnote{PRIVATE}",
    "\\begin{notes}PRIVATE\\end{notes}",
    "$$a \\note{PRIVATE} = b$$",
    "$$a <!-- PRIVATE --> \\nonsense$$",
    "::: notes\nPRIVATE\n\n## PRIVATE\n\n::: incremental\n- PRIVATE\n:::\nPRIVATE\n:::",
    "::: {#one .Notes}\nPRIVATE\n:::",
    "```notes\nPRIVATE\n```",
    "[PRIVATE]{.notes}",
    "<!-- PRIVATE -->",
    "Text\n[//]: # (PRIVATE)",
    "Note: A footnote.[^a]\n\n[^a]: PRIVATE",
]
DOUBTFUL_SPELLINGS = [
    "<aside>PRIVATE</aside>",
    '<div class="note">PRIVATE</div>',
    "<span hidden>PRIVATE</span>",
    '<aside class="notes">\nPRIVATE\n\nPRIVATE',
    "\\note{PRIVATE\n\nPRIVATE",
    "::: notes\nPRIVATE",
    ":::note\nPRIVATE\n:::",
    "\\todo{PRIVATE}",
    "\\begin{comment}\nPRIVATE\n\\end{comment}",
    "\\iffalse PRIVATE \\fi",
    "**Note:** PRIVATE\nPRIVATE",
    "**Speaker notes:**\n\n- PRIVATE",
    "### Presenter notes\n\nPRIVATE",
    "Notizen: PRIVATE",
    "备注：PRIVATE",
    "^ PRIVATE",
    "Note to self: PRIVATE",
    "Note (private): PRIVATE",
    "Заметки докладчика: PRIVATE",
    "TODO: PRIVATE",
    "{/* PRIVATE */}",
    '## PRIVATE {visibility="hidden"}\n\nPRIVATE',
    "\\begin{itemize}\\item a % PRIVATE\n  % \\item PRIVATE\n\\end{itemize}",
    "% PRIVATE",
    "%% PRIVATE %%",
    '    <aside class="notes">PRIVATE</aside>',
    "    <!-- PRIVATE -->",
    "$$ a\nNote: PRIVATE $$",
]


def published_text(text):
    """Return everything about a lecture that is sent to its readers."""
    data, _ = deck_data(read_lecture(text).without_notes(), {})
    return json.dumps(data)


@pytest.mark.parametrize("note", KNOWN_SPELLINGS + DOUBTFUL_SPELLINGS)
def test_a_note_is_kept_for_the_speaker_and_nobody_else(note):
    text = f"## One\n\nBefore.\n\n{note}\n\n## Two\n\nAfter."
    first, second = read_lecture(text).slides
    assert "PRIVATE" not in published_text(text)
    assert "PRIVATE" in first.notes
    assert shown_words(first.html).startswith("Before.")
    assert (second.title, shown_words(second.html)) == ("Two", "After.")
    if note in DOUBTFUL_SPELLINGS:
        assert 5 in {line for line, _ in warnings_of(text)}
    elif "nonsense" not in note:
        assert warnings_of(text) == []


LECTURES_WITH_NOTES = sorted(path.name for path in (CASES / "lectures").glob("notes-*.md"))
assert LECTURES_WITH_NOTES, "Without these files, pytest would silently skip the next test."


@pytest.mark.parametrize("name", LECTURES_WITH_NOTES)
def test_no_published_file_has_the_note(cli, tmp_path, name):
    status, _, errors = cli("publish", CASES / "lectures" / name, "--output", tmp_path)
    site = "".join(path.read_text(encoding="utf-8") for path in tmp_path.iterdir())
    assert (status, errors) == (0, "")
    assert "PRIVATE" not in site
    assert "Sort, then deal out." in site


@pytest.mark.parametrize(
    "text",
    [
        "Note that the bound is: tight.",
        "\\begin{lemma}50% or 5 % or \\% of it\\end{lemma} and a % sign",
        "> Note: the bound is tight.",
        "The notes: none. Really???",
        "`\\note{x}` and `<aside>`",
        '```\nNote: x\n???\n<aside class="notes">y</aside>\n```',
        "- ```\n  Note: x\n  ```",
        "We denote it by $\\denote{x}$, and 50\n% agree.\\footnote{Nearly.}",
        '::: {.theorem name="A note on layers"}\nx\n:::',
    ],
)
def test_other_text_is_not_taken_for_a_note(text):
    assert only_slide(text).notes == ""


@pytest.mark.parametrize(
    "text",
    [
        "## A\n\nNote: PRIVATE\n---\nShown",
        "## A\n\nShown\n\n---\nexclude: true\n\n## PRIVATE\n\nPRIVATE",
        "## A\n\nNote: One.\n\nPRIVATE\n---\nShown",
        "## A\n\nShown\n\nNote: One.\n\n# PRIVATE\n\nPRIVATE",
        "## A\n\n???\n\n## PRIVATE\n\nPRIVATE\n\n---\n\nShown",
        "## A\n\nShown\n\n```\nnever closed\n\nNote: PRIVATE\n\n<!-- PRIVATE -->",
        "## A\n\nShown isn`t\nNote: PRIVATE isn`t",
        "## A <!-- PRIVATE -->\n\n::: theorem Shown \\note{PRIVATE}\nx\n:::",
        "## A\n\nShown \\eqref{<!-- PRIVATE -->} ![\\note{PRIVATE}](none.png)",
    ],
)
def test_another_mistake_does_not_publish_a_note(text):
    assert "PRIVATE" not in published_text(text)
    assert "Shown" in str(outline(text))


def test_notes_stay_private_among_random_fragments_of_markup():
    fragments = [
        *[
            "## Title",
            "# Part",
            "---",
            "text",
            "$$",
            "$x",
            "\\[",
            "\\]",
            "\\textbf{a",
            "}",
            "- item",
            "> quote",
            ":::",
        ],
        *[
            "::: theorem",
            "::: columns",
            "\\begin{proof}",
            "\\end{proof}",
            "\\begin{align}",
            "\\end{align}",
            "[^a]",
        ],
        *[
            "\\begin{itemize}\\item",
            "\\end{itemize}",
            "\\pause",
            "| a | b |\n| - | - |",
            "    code",
            "[a](",
            "[^a]: b",
        ],
    ]
    notes = [
        '<aside class="notes">PRIVATE</aside>',
        "\\note{PRIVATE}",
        "Note: PRIVATE",
        "::: notes\nPRIVATE\n:::",
    ]
    for seed in range(1500):
        rng = random.Random(seed)
        parts = [*rng.choices(fragments, k=8), rng.choice(notes)]
        rng.shuffle(parts)
        text = "## First\n" + "".join(rng.choice(["\n", "\n\n"]) + part for part in parts)
        assert "PRIVATE" not in published_text(text), text
        for slide in read_lecture(text).numbered.values():
            for tag in ("div", "strong", "span", "ul", "li"):
                assert slide.html.count(f"<{tag}") == slide.html.count(f"</{tag}>"), text
            assert "\ufdd0" not in slide.html + slide.title + slide.notes, text
