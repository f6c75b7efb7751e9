"""The numbers in the arguments are those of the instance."""

import numpy as np
import pytest

from cliquesched import Instance, gadget, solve
from cliquesched.algorithms.registry import get_program
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.figures.stories.registry import STORIES
from cliquesched.gadgets.registry import REDUCTIONS
from cliquesched.instances.samples import samples
from cliquesched.theory.arguments import explain_fpt, explain_smiths_rule, explain_soundness
from tests.drawn import stated_program


def test_smiths_rule_gives_the_cost_of_a_swap():
    pair = Instance.from_dict(
        {"machines": 1, "jobs": [{"p": 2, "weight": 3}, {"p": 5, "weight": 2}]}
    )
    assert "which is 11." in explain_smiths_rule(solve(pair).schedule)


def test_round_robin_gives_the_sum_over_the_layers():
    text = STORIES["layer-matching"].why(
        solve_with_steps(samples()["replicated-services"], "layer-matching")
    )
    assert "1 × 27 + 2 × 18 + 3 × 9 = 90" in text


def test_the_n_fold_argument_gives_the_first_factor_and_the_slopes():
    program = stated_program(samples()["short-steps"], "nfold-configurations")
    text = explain_fpt(get_program("nfold-configurations"), program)
    assert f"$12^{{156}}$, a number of {len(str(12**156))} digits" in text
    assert "they are 3, 7 and 8" in text


@pytest.mark.parametrize("kind", [kind for kind in REDUCTIONS if kind != "uniform"])
def test_each_count_is_true_of_a_schedule_at_the_target(kind):
    built = gadget(kind, REDUCTIONS[kind].source.yes_example)
    schedule = solve(built.instance).schedule
    text = explain_soundness(built).replace("\n", " ")
    counts = np.bincount(schedule.machine)
    times = [row.end - row.start for row in schedule]
    if kind == "two-sizes":
        assert f"{counts.min()} jobs on half the machines, {counts.max()} on the others" in text
        assert f"and {times.count(built.times.p2)} of them are long everywhere" in text
        assert f"{len(times) - 2 * len(counts)} in all" in text
    else:
        assert f"The {(counts == 2).sum()} machines" in text
        assert f"{sum(times)} for the times" in text
    assert str(schedule.cost) in text
