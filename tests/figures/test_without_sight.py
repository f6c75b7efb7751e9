"""Check that pictures can be read as text, and without telling colours apart."""

import importlib
import pkgutil
import re

import pytest

from cliquesched import Instance, generate, solve
from cliquesched.algorithms import tuned
from cliquesched.algorithms.registry import (
    ALGORITHMS,
    find_objections,
    get_algorithm_title,
    quoted_title,
)
from cliquesched.drawing.shapes import Box, Label, Line
from cliquesched.drawing.styles import BOX_PENS, Style
from cliquesched.drawing.theme import MAX_DISTINCT_PAINTS, luminance, nth_paint
from cliquesched.figures.charts.as_text import chart_as_text
from cliquesched.figures.charts.gantt import plot_gantt
from cliquesched.instances.samples import samples
from tests.pictures import ON_SAMPLES

# A title ends with the kind of its picture. Reversing keeps the first picture of each kind.
ONE_OF_EACH_KIND = {title.split(": ")[-1]: draw for title, draw in reversed(ON_SAMPLES.items())}


@pytest.mark.parametrize("kind", ONE_OF_EACH_KIND)
def test_every_line_says_what_it_joins(kind):
    for frame in ONE_OF_EACH_KIND[kind]().frames:
        for key, shape in frame.changes.items():
            if isinstance(shape, Line):
                assert shape.tip or shape.unread, key


def test_cliques_and_clashes_differ_in_more_than_colour():
    paints = list(map(nth_paint, range(MAX_DISTINCT_PAINTS)))
    assert len({paint.hatch for paint in paints[:8]}) == 8
    assert len(set(paints)) == MAX_DISTINCT_PAINTS
    assert BOX_PENS[Style.CLASH].stroke_dasharray
    assert not BOX_PENS[Style.LIT].stroke_dasharray


def test_a_label_stands_out_from_each_fill():
    for paint in map(nth_paint, range(MAX_DISTINCT_PAINTS)):
        dark, light = sorted(map(luminance, (paint.fill, paint.ink)))
        # This is WCAG's contrast ratio, and its minimum for ordinary text.
        assert (light + 0.05) / (dark + 0.05) >= 4.5, paint


def test_a_charts_text_has_the_names_as_they_were_typed():
    instance = Instance.from_dict(
        {"machines": ["<b>m</b>"], "jobs": [{"id": "a<br>%{x} & $", "p": 2}]}
    )
    ((machine, (job,)),) = chart_as_text(plot_gantt(solve(instance).schedule))[0]["rows"]
    assert machine == "<b>m</b>"
    assert job.startswith("a<br>%{x} & $ on <b>m</b>, no clique, from 0 to 2")


def test_pages_call_every_method_by_its_title():
    for module in pkgutil.iter_modules(tuned.__path__):
        name = getattr(importlib.import_module(f"{tuned.__name__}.{module.name}"), "NAME", "auto")
        assert get_algorithm_title(name)[0].isupper() or get_algorithm_title(name).startswith(
            "n-fold"
        )
    raw_names = "|".join(name for name in ALGORITHMS if "-" in name)
    for instance in [*samples().values(), generate(jobs=900, machines=30)]:
        objections = " ".join(filter(None, find_objections(instance, quoted_title).values()))
        assert objections
        assert not re.search(rf"{raw_names}|Use auto", objections)


def test_no_label_holds_the_marks_of_typeset_mathematics():
    shapes = ON_SAMPLES["two-cliques: flipped"]().shapes_at().values()
    labels = [shape.label if isinstance(shape, Box) else shape for shape in shapes]
    texts = {label.text for label in labels if isinstance(label, Label)}
    assert texts
    assert not [text for text in texts if "_{" in text]
