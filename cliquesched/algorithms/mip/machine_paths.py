"""A machine's quadratic cost as a path, so that a linear solver meets only whole costs and entries of ±1.

Go through the kinds of job in Smith's order, with the load z so far as the state. Taking a job leads from z to
z + p and costs w·(z + p). In the reverse order, with the weight so far as the state, the same path costs
p·(state + w); we use whichever has fewer states. One unit of flow runs along these arcs, and takes as many jobs of
each kind as the variables x say. Splitting it over several paths gains nothing, because the cost is convex.

Where the states are too many, we use that the cost is linear in the steps, and write those in a small base. Each
digit gets a path of its own, on which all the flow takes a job or none does.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.mip.linear_form import LinearForm, Terms
from cliquesched.algorithms.run import Checkpoint, Stopped
from cliquesched.model.arrays import Array

LARGEST_BASE = 6
# Whole states give the tighter program, which is worth this many times as many.
EXACT_STATES_WORTH = 3
MAX_STATES = 1_000_000


class Stage(NamedTuple):
    """A kind of job on one machine: taking one adds `step` to the state, and costs `price` × the new state."""

    step: int
    price: int
    cliques: Array
    columns: Array  # The variable x for each of those cliques.


def add_machine_cost(
    form: LinearForm, stages: Sequence[Stage], most_states: int, checkpoint: Checkpoint
) -> None:
    """`stages` are in Smith's order, with times as steps and weights as prices, all above 0."""
    if not stages:
        return
    mirrored = [stage._replace(step=stage.price, price=stage.step) for stage in reversed(stages)]
    narrower = min(stages, mirrored, key=lambda order: max(stage.step for stage in order))
    digits = _by_digit(narrower)
    digit_states = sum(
        len(stage.columns) * (top + 1) for one in digits for stage, top in _with_highest_state(one)
    )
    budget = min(EXACT_STATES_WORTH * digit_states, most_states)
    exact = [
        (states, order)
        for order in (stages, mirrored)
        if (states := _exact_states(order, budget, checkpoint))
    ]
    if exact:
        states, order = min(exact, key=lambda option: sum(map(len, option[0])))
        _add_exact_path(form, order, states)
    elif digit_states <= most_states:
        for one in digits:
            _add_digit_path(form, one, checkpoint)
    else:
        raise Stopped(
            f"The program's linear form would have more than {MAX_STATES:,} rows. The automatic method needs none."
        )


def _by_digit(stages: Sequence[Stage]) -> list[list[Stage]]:
    """Stages for each digit of the steps, highest first, with prices multiplied by that digit's value."""
    by_digit, rests = [], [stage.step for stage in stages]
    while any(rests):
        value = max(rests) // LARGEST_BASE + 1
        by_digit.append(
            [
                stage._replace(step=rest // value, price=stage.price * value)
                for stage, rest in zip(stages, rests, strict=True)
            ]
        )
        rests = [rest % value for rest in rests]
    return by_digit


def _with_highest_state(stages: Sequence[Stage]) -> Iterator[tuple[Stage, int]]:
    """No state passes the sum, over the cliques, of each one's largest step so far."""
    largest: dict[int, int] = {}
    for stage in stages:
        for clique in stage.cliques.tolist():
            largest[clique] = max(largest.get(clique, 0), stage.step)
        yield stage, sum(largest.values())


def _exact_states(
    stages: Sequence[Stage], budget: int, checkpoint: Checkpoint
) -> list[Array] | None:
    """The states that can occur in each stage, in rising order; None if there are more than `budget` in all."""
    states, by_stage = np.zeros(1, dtype=np.int64), []
    for stage, highest in _with_highest_state(stages):
        for _ in stage.columns:
            checkpoint()
            states = np.union1d(states, states[states + stage.step <= highest] + stage.step)
            if len(states) > budget:
                return None
        budget -= len(states)
        by_stage.append(states)
    return by_stage


def _only_first(count: int, value: int) -> Array:
    return np.where(np.arange(count) == 0, value, 0)


def _add_exact_path(
    form: LinearForm, stages: Sequence[Stage], states_by_stage: Sequence[Array]
) -> None:
    """At each state the flow takes one more job of the stage's kind, or leaves for the next stage."""
    previous: tuple[Array, Array] | None = None
    for stage, states in zip(stages, states_by_stage, strict=True):
        tails = np.flatnonzero(np.isin(states + stage.step, states))
        reached = states[tails] + stage.step
        take = form.add_variables(stage.price * reached)
        leave = form.add_variables(np.zeros(len(states)))
        parts: list[tuple[Array, Terms]] = [
            (tails, (take, 1)),
            (np.arange(len(states)), (leave, 1)),
            (states.searchsorted(reached), (take, -1)),
        ]
        if previous:
            earlier_states, entering = previous
            parts.append((states.searchsorted(earlier_states), (entering, -1)))
        form.add_equations(_only_first(len(states), 0 if previous else 1), *parts)
        form.add_equal_sums(take, stage.columns)
        previous = states, leave


def _add_digit_path(form: LinearForm, stages: Sequence[Stage], checkpoint: Checkpoint) -> None:
    """One variable x at a time: at each state the flow takes that job, or skips it."""
    states = np.zeros(1, dtype=np.int64)
    entering: list[tuple[Array, Terms]] = []
    for stage, highest in _with_highest_state(stages):
        for column in stage.columns:
            checkpoint()
            tails = np.flatnonzero(states + stage.step <= highest)
            reached = states[tails] + stage.step
            take = form.add_variables(stage.price * reached)
            skip = form.add_variables(np.zeros(len(states)))
            rhs = _only_first(len(states), 0 if entering else 1)
            form.add_equations(
                rhs, (tails, (take, 1)), (np.arange(len(states)), (skip, 1)), *entering
            )
            form.add_equal_sums(take, np.array([column]))
            following = np.union1d(states, reached)
            entering = [
                (following.searchsorted(states), (skip, -1)),
                (following.searchsorted(reached), (take, -1)),
            ]
            states = following
