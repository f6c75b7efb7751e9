"""The rule by which `challenge` decides which function to test."""

from pathlib import Path

import pytest

from cliquesched import InstanceError
from cliquesched.lab.choosing import choose_function
from cliquesched.lab.source_outline import SourceOutline

GREEDY = "def greedy(instance): return {}\n"
SCHEDULE = "def schedule(instance): return {}\n"
REFERENCE = "def reference(instance): return {}\n"


def choose(source, name=None):
    namespace = {"__name__": "mine"}
    exec(source, namespace)
    outline = SourceOutline(source.encode(), "mine.py")
    return choose_function(Path("mine.py"), namespace, outline, name).name


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (GREEDY, "greedy"),
        ("def main(instance): pass", "main"),
        ("def rule(x=None): pass", "rule"),
        ("rule = lambda instance: {}", "rule"),
        ("def rule(instance, depth=0): return rule(instance)", "rule"),
        (GREEDY + "def improve(i): return greedy(i)", "improve"),
        (GREEDY + "def improve(i=None): return greedy(i) or i.jobs", "improve"),
        ("def greedy(x): return x.jobs\ndef improve(i=None): return greedy(i)", "improve"),
        (SCHEDULE + "def improve(instance): return schedule(instance)", "improve"),
        (GREEDY + "def _step(a, b): greedy(a)\ndef improve(i): _step(i, 1)", "improve"),
        (GREEDY + "def _private(instance): pass", "greedy"),
        (GREEDY + "def length(job): return job.p\ndef unused(a, b): length(a)", "greedy"),
        ("def schedule(jobs, machines): pass\ndef rule(i): schedule(i.jobs, 1)", "rule"),
    ],
)
def test_the_function_that_no_other_calls_is_chosen_as_in_the_first_release(source, expected):
    assert choose(source) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (SCHEDULE + REFERENCE, "schedule"),
        (SCHEDULE + "def reference(instance): return instance.schedule", "schedule"),
        (SCHEDULE + "def reference(i):\n schedule = {}\n return schedule", "schedule"),
        (GREEDY + REFERENCE + "schedule = greedy", "schedule"),
        (REFERENCE + "import functools\nschedule = functools.partial(max, 1)", "schedule"),
        (REFERENCE + "import functools\n@functools.cache\n" + SCHEDULE, "schedule"),
        (GREEDY + "def main(seed=1): greedy(seed)", "greedy"),
        (GREEDY + "def main(argv=None): greedy(None)", "greedy"),
        (GREEDY + "def demo(seed: int): greedy(None)", "greedy"),
        (GREEDY + "import functools\n@functools.cache\ndef cost(a, b): pass", "greedy"),
        (GREEDY + "RULES = [greedy]\ndef best(instance): RULES[0](instance)", "best"),
        (GREEDY + "class Solver:\n def run(self): greedy(0)\ndef best(i): Solver()", "best"),
    ],
)
def test_a_driver_or_an_unused_function_does_not_displace_the_algorithm(source, expected):
    assert choose(source) == expected


@pytest.mark.parametrize(
    "source",
    [
        GREEDY + REFERENCE,
        GREEDY + REFERENCE + "def main(): greedy(None)",
        GREEDY + REFERENCE + "def main(seed=1): greedy(None)",
        GREEDY + REFERENCE + "if __name__ == '__main__':\n reference = greedy(None)",
        GREEDY + REFERENCE + SCHEDULE + "def report(instance): schedule(instance)",
        REFERENCE + "def greedy(problem): return problem.jbos",
        REFERENCE + "import functools\n@functools.cache\n" + GREEDY,
        "def greedy(i): reference(i)\ndef reference(i): greedy(i)",
    ],
)
def test_several_possible_functions_are_listed(source):
    with pytest.raises(InstanceError) as raised:
        choose(source)
    for words in ("FILE.py:NAME", "challenge mine.py:greedy", "challenge mine.py:reference"):
        assert words in str(raised.value)


def test_a_name_overrides_the_rule():
    assert choose(SCHEDULE + "def _other(instance): pass", "_other") == "_other"


@pytest.mark.parametrize("name", [None, "schedule"])
def test_wrong_parameters_are_explained_instead_of_testing_something_else(name):
    with pytest.raises(InstanceError, match=r"schedule\(jobs, machines\).*only argument"):
        choose(REFERENCE + "def schedule(jobs, machines): pass", name)
