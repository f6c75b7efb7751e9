"""These tests check the docstrings and the imports of the public Python interface."""

import doctest
import inspect
import subprocess
import sys

import pytest

import cliquesched
from cliquesched.views.player import Player

FUNCTIONS = [
    one for name in cliquesched.__all__ if inspect.isfunction(one := getattr(cliquesched, name))
]
METHODS = [
    getattr(cliquesched.Instance, name)
    for name in ("from_dict", "from_frame", "to_dict", "to_frame")
]
METHODS += [cliquesched.Instance.time]
METHODS += [
    cliquesched.Instance.without_cliques,
    cliquesched.Result.to_dict,
    cliquesched.Result.to_frame,
    Player.save,
]


@pytest.mark.parametrize(
    "function", FUNCTIONS + METHODS, ids=lambda function: function.__qualname__
)
def test_docstrings_name_every_parameter_and_their_examples_run(function, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(function)
    assert [
        name
        for name in inspect.signature(function).parameters
        if name != "self" and f"{name}: " not in text
    ] == []
    example = doctest.DocTestParser().get_doctest(text, {}, function.__name__, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_pictures_are_saved_without_the_app_or_slow_imports(tmp_path):
    script = (
        "import sys, cliquesched; cliquesched.steps(cliquesched.generate()).save('x.svg');"
        "print({'streamlit', 'plotly', 'playwright'} & sys.modules.keys())"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True).strip()
        == "set()"
    )
