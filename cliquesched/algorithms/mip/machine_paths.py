"""Express a machine's quadratic cost as the cost of a path, with integer costs and entries of ±1.

The paper's weighted programs have a convex quadratic objective, which CBC cannot take. This exact
linearisation is ours. Go through the kinds of job in Smith's order, with the load z so far as the
state. Taking a job of processing time p and weight w leads from z to z + p, and costs w·(z + p). In
the reverse order, with the weight so far as the state, the same jobs cost p·(state + w) each and
give the same total. We use the order that has fewer states.

One unit of flow runs along these arcs, and takes as many jobs of each kind as the program's
variables x say. Splitting the flow over several paths gains nothing, because the cost is convex.

If both orders have too many states, we use the fact that the cost is linear in the increments of
the state. Each increment is written as a sum of small digits times place values, and each place
value gets a path of its own. On such a path, all of the flow takes a job or none of it does.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.mip.linear_form import LinearForm, Terms
from cliquesched.algorithms.run import Checkpoint, Stopped
from cliquesched.model.arrays import Array

# Every digit is below this number.
DIGIT_BASE = 6
# A single exact path gives a tighter relaxation than digit paths do. So it is preferred as long as
# it has at most this many times as many states.
MAX_EXACT_STATE_RATIO = 3
# This limits the states of all machines together. Each state is a row of the linear form.
MAX_STATES = 1_000_000


class Stage(NamedTuple):
    """A kind of job on one machine.

    Attributes:
        increment: Taking a job of this kind adds this to the state.
        rate: Taking a job costs this times the new state.
        cliques: The cliques that have jobs of this kind.
        columns: For each of those cliques, the column of the binary variable x that puts such a
            job on this machine.
    """

    increment: int
    rate: int
    cliques: Array
    columns: Array


class _ExactPath(NamedTuple):
    """An order of the stages, and the states that can occur in each, in rising order."""

    stages: Sequence[Stage]
    states_by_stage: list[Array]

    @property
    def state_count(self) -> int:
        return sum(len(states) for states in self.states_by_stage)


def add_machine_cost(
    form: LinearForm, stages: Sequence[Stage], max_states: int, checkpoint: Checkpoint
) -> None:
    """Add variables and equations to `form` whose cost is one machine's ΣwjCj.

    `stages` must be in Smith's order, with processing times as increments and weights as rates, all
    positive. `Stopped` is raised if more than `max_states` states would be needed.
    """
    if not stages:
        return
    mirrored = [
        stage._replace(increment=stage.rate, rate=stage.increment) for stage in reversed(stages)
    ]
    digit_paths = _split_into_digits(min(stages, mirrored, key=_find_max_increment))
    digit_state_count = sum(_bound_digit_states(path) for path in digit_paths)

    budget = min(MAX_EXACT_STATE_RATIO * digit_state_count, max_states)
    attempts = [_find_exact_path(order, budget, checkpoint) for order in (stages, mirrored)]
    exact_paths = [path for path in attempts if path is not None]
    if exact_paths:
        _add_exact_path(form, min(exact_paths, key=lambda path: path.state_count))
    elif digit_state_count <= max_states:
        for path in digit_paths:
            _add_digit_path(form, path, checkpoint)
    else:
        raise Stopped(
            f"The program's linear form would have more than {MAX_STATES:,} rows. "
            "The automatic method needs none."
        )


def _find_max_increment(stages: Sequence[Stage]) -> int:
    return max(stage.increment for stage in stages)


def _split_into_digits(stages: Sequence[Stage]) -> list[list[Stage]]:
    """Return stages for each place value, highest first, whose costs add up to the original cost.

    Their increments are the digits, and their rates are multiplied by the place value.
    """
    paths = []
    remainders = [stage.increment for stage in stages]
    while any(remainders):
        place_value = max(remainders) // DIGIT_BASE + 1
        path = [
            stage._replace(increment=remainder // place_value, rate=stage.rate * place_value)
            for stage, remainder in zip(stages, remainders, strict=True)
        ]
        paths.append(path)
        remainders = [remainder % place_value for remainder in remainders]
    return paths


def _pair_with_max_states(stages: Sequence[Stage]) -> Iterator[tuple[Stage, int]]:
    """Yield each stage with an upper bound on the state after it.

    A machine has at most one job of a clique, so the bound is the sum over the cliques of each
    one's largest increment so far.
    """
    max_increment_of: dict[int, int] = {}
    for stage in stages:
        for clique in stage.cliques.tolist():
            max_increment_of[clique] = max(max_increment_of.get(clique, 0), stage.increment)
        yield stage, sum(max_increment_of.values())


def _bound_digit_states(stages: Sequence[Stage]) -> int:
    """Return an upper bound on the number of states that `_add_digit_path` creates."""
    return sum(
        len(stage.columns) * (max_state + 1) for stage, max_state in _pair_with_max_states(stages)
    )


def _find_exact_path(
    stages: Sequence[Stage], budget: int, checkpoint: Checkpoint
) -> _ExactPath | None:
    """Return the stages with their states, or None if there are more than `budget` in all."""
    states = np.zeros(1, dtype=np.int64)
    states_by_stage = []
    for stage, max_state in _pair_with_max_states(stages):
        # Each clique may contribute one job of this kind.
        for _ in stage.columns:
            checkpoint()
            successors = states + stage.increment
            states = np.union1d(states, successors[successors <= max_state])
            if len(states) > budget:
                return None
        budget -= len(states)
        states_by_stage.append(states)
    return _ExactPath(stages, states_by_stage)


def _make_supply(state_count: int, is_first: bool) -> Array:
    """Return the supply of each state. The flow starts in state 0 of a path's first stage."""
    supply = np.zeros(state_count, dtype=np.int64)
    if is_first:
        supply[0] = 1
    return supply


def _add_exact_path(form: LinearForm, path: _ExactPath) -> None:
    """Add a network in which the flow takes any number of a stage's jobs, and then moves on.

    Each state of each stage has an equation: its outflow minus its inflow equals its supply.
    """
    previous_states: Array | None = None
    previous_exits = np.zeros(0, dtype=np.int64)
    for stage, states in zip(path.stages, path.states_by_stage, strict=True):
        tails = np.flatnonzero(np.isin(states + stage.increment, states))
        head_states = states[tails] + stage.increment
        take_arcs = form.add_variables(stage.rate * head_states)
        exit_arcs = form.add_variables(np.zeros(len(states)))
        terms = [
            Terms(tails, take_arcs, 1),
            Terms(np.arange(len(states)), exit_arcs, 1),
            Terms(states.searchsorted(head_states), take_arcs, -1),
        ]
        if previous_states is not None:
            terms.append(Terms(states.searchsorted(previous_states), previous_exits, -1))
        form.add_equations(_make_supply(len(states), is_first=previous_states is None), *terms)
        form.add_equal_sums(take_arcs, stage.columns)
        previous_states = states
        previous_exits = exit_arcs


def _add_digit_path(form: LinearForm, stages: Sequence[Stage], checkpoint: Checkpoint) -> None:
    """Add a network with a layer for each variable x, where the flow takes that job or skips it."""
    states = np.zeros(1, dtype=np.int64)
    inflow: list[Terms] = []
    for stage, max_state in _pair_with_max_states(stages):
        for column in stage.columns:
            checkpoint()
            tails = np.flatnonzero(states + stage.increment <= max_state)
            head_states = states[tails] + stage.increment
            take_arcs = form.add_variables(stage.rate * head_states)
            skip_arcs = form.add_variables(np.zeros(len(states)))
            outflow = [Terms(tails, take_arcs, 1), Terms(np.arange(len(states)), skip_arcs, 1)]
            form.add_equations(_make_supply(len(states), is_first=not inflow), *outflow, *inflow)
            form.add_equal_sums(take_arcs, np.array([column]))

            next_states = np.union1d(states, head_states)
            inflow = [
                Terms(next_states.searchsorted(states), skip_arcs, -1),
                Terms(next_states.searchsorted(head_states), take_arcs, -1),
            ]
            states = next_states
