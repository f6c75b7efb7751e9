"""These helpers read a lecture and reduce its slides to what a test compares."""

import html
import re

from cliquesched.slides.lecture import read_lecture
from tests.conftest import CASES


def case(name):
    return (CASES / "lectures" / f"{name}.md").read_text(encoding="utf-8")


def shown_words(markup):
    """Return the words that HTML shows, with each formula between guillemets."""
    markup = re.sub(
        r"<math.*?</math>",
        lambda math: f"«{re.sub('<[^>]*>', '', math[0])}»",
        markup,
        flags=re.DOTALL,
    )
    markup = re.sub(r"</?(?:p|div|li|td|th|br|h\d)\b[^>]*>", " ", markup)
    text = html.unescape(re.sub("<[^>]*>", "", markup))
    return " ".join(re.sub("[\u2061-\u2063\ufe00]", "", text).split())


def outline(text):
    """Return the title and the words of each slide, by its number."""
    slides = read_lecture(text).numbered
    return {
        number: (shown_words(slide.title_html), shown_words(slide.html))
        for number, slide in slides.items()
    }


def warnings_of(text):
    slides = read_lecture(text).numbered.values()
    return sorted((problem.line, problem.text) for slide in slides for problem in slide.problems)


def only_slide(text):
    """Return the slide that has `text` under a heading. The text starts on line 3."""
    (slide,) = read_lecture(f"## A\n\n{text}").numbered.values()
    return slide
