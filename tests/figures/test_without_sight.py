"""What a picture needs for As text, and for greyscale."""

import importlib
import pkgutil
import re

import pytest

from cliquesched import Instance, generate, solve
from cliquesched.algorithms import tuned
from cliquesched.algorithms.registry import ALGORITHMS, objections_to, quoted_title, title_of
from cliquesched.drawing.shapes import Line
from cliquesched.drawing.styles import BOX_PENS, Style
from cliquesched.drawing.theme import MAX_IN_LEGEND, luminance, nth_paint
from cliquesched.figures.charts.as_text import chart_as_text
from cliquesched.figures.charts.gantt import plot_gantt
from cliquesched.instances.samples import samples
from tests.pictures import ON_SAMPLES

ONE_OF_EACH = {title.split(": ")[-1]: draw for title, draw in reversed(ON_SAMPLES.items())}


@pytest.mark.parametrize("kind", ONE_OF_EACH)
def test_every_line_says_what_it_joins(kind):
    shapes = (pair for frame in ONE_OF_EACH[kind]().frames for pair in frame.changes.items())
    assert [
        key
        for key, shape in shapes
        if isinstance(shape, Line) and not shape.tip and not shape.unread
    ] == []


def test_cliques_and_clashes_differ_in_more_than_colour():
    paints = list(map(nth_paint, range(MAX_IN_LEGEND)))
    assert len({paint.hatch for paint in paints[:8]}) == 8
    assert len(set(paints)) == MAX_IN_LEGEND
    assert BOX_PENS[Style.CLASH].stroke_dasharray
    assert not BOX_PENS[Style.LIT].stroke_dasharray


def test_a_label_stands_out_from_each_fill():
    for paint in map(nth_paint, range(MAX_IN_LEGEND)):
        dark, light = sorted(map(luminance, (paint.fill, paint.ink)))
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
        assert title_of(name)[0].isupper() or title_of(name).startswith("n-fold")
    codes = "|".join(name for name in ALGORITHMS if "-" in name)
    for instance in [*samples().values(), generate(jobs=900, machines=30)]:
        assert not re.search(
            rf"{codes}|Use auto",
            " ".join(filter(None, objections_to(instance, quoted_title).values())),
        )


def test_no_label_holds_the_marks_of_typeset_mathematics():
    labels = [
        getattr(shape, "label", shape)
        for shape in ON_SAMPLES["two-cliques: flipped"]().shapes_at().values()
    ]
    texts = {label.text for label in labels if hasattr(label, "text")}
    assert not [text for text in texts if "_{" in text]
