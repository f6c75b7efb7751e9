"""This module computes and formats single states of Algorithm 4, for questions about them.

Algorithm 4 is the paper's dynamic program for few machines and few processing times, which it calls
job sizes. It adds one clique at a time. A state records which sizes are on each machine, but not
which jobs they belong to. The algorithm itself uses a more compact encoding than this one.
"""

from collections.abc import Iterable

from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.wording import shortened

# A state lists the job sizes on each machine in increasing order, in the scaled units of `Arrays`.
Sizes = tuple[tuple[int, ...], ...]

_MAX_EXAMPLE_CHARACTERS = 90


def empty_state(instance: Instance) -> Sizes:
    """Return the state in which no job has been placed."""
    return ((),) * len(instance.machines)


def with_jobs(instance: Instance, state: Sizes, placements: Iterable[tuple[int, int]]) -> Sizes:
    """Return the state that results from adding each pair (job, machine) of `placements`."""
    sizes_by_machine = [list(sizes) for sizes in state]
    for job, machine in placements:
        sizes_by_machine[machine].append(int(instance.arrays.times[job, machine]))
    return tuple(tuple(sorted(sizes)) for sizes in sizes_by_machine)


def compute_state_cost(state: Sizes) -> int:
    """Return the total completion time in scaled units, if the shortest jobs run first."""
    cost = 0
    for sizes in state:
        # The ℓ-th last job of a machine delays ℓ jobs, itself included.
        for delayed_jobs, size in enumerate(reversed(sizes), start=1):
            cost += delayed_jobs * size
    return cost


def machine_texts(instance: Instance, state: Sizes) -> list[str]:
    """Return each machine's sizes in real units, such as "2, 5", or a dash if it has none."""
    texts = []
    for sizes in state:
        real_sizes = [format_number(instance.arrays.real_time(size)) for size in sizes]
        texts.append(", ".join(real_sizes) if sizes else "–")
    return texts


def state_text(instance: Instance, state: Sizes) -> str:
    """Return the state in its short notation, such as "2, 5 | – | 3"."""
    return " | ".join(machine_texts(instance, state))


def state_in_words(instance: Instance, state: Sizes) -> str:
    """Return the state in words, such as "m1 has 2, 5; m2 has nothing"."""
    texts = machine_texts(instance, state)
    clauses = [
        f"{machine} has {text if sizes else 'nothing'}"
        for machine, text, sizes in zip(instance.machines, texts, state, strict=True)
    ]
    return "; ".join(clauses)


def state_notation(instance: Instance, example: Sizes) -> str:
    """Return a sentence that explains the short notation by spelling out one example."""
    meaning = shortened(state_in_words(instance, example), _MAX_EXAMPLE_CHARACTERS)
    return f"A state lists the job sizes on each machine, with | between machines: here {meaning}."
