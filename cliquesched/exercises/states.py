"""Algorithm 4's states, one at a time and by hand, for questions about them."""

from collections.abc import Iterable

from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.wording import shortened

# The job sizes on each machine, shortest first, in whole units.
Sizes = tuple[tuple[int, ...], ...]


def empty_machines(instance: Instance) -> Sizes:
    return ((),) * len(instance.machines)


def with_jobs(instance: Instance, state: Sizes, placements: Iterable[tuple[int, int]]) -> Sizes:
    """`placements` are (job, machine)."""
    sizes = list(map(list, state))
    for job, machine in placements:
        sizes[machine].append(int(instance.arrays.times[job, machine]))
    return tuple(tuple(sorted(own)) for own in sizes)


def cost_of(state: Sizes) -> int:
    return sum(size * (len(own) - place) for own in state for place, size in enumerate(own))


def machine_texts(instance: Instance, state: Sizes) -> list[str]:
    return [
        ", ".join(shown(instance.arrays.real_time(size)) for size in own) or "–" for own in state
    ]


def state_text(instance: Instance, state: Sizes) -> str:
    return " | ".join(machine_texts(instance, state))


def state_in_words(instance: Instance, state: Sizes) -> str:
    own = zip(instance.machines, machine_texts(instance, state), state, strict=True)
    return "; ".join(f"{name} has {text if sizes else 'nothing'}" for name, text, sizes in own)


def state_notation(instance: Instance, example: Sizes) -> str:
    meaning = shortened(state_in_words(instance, example), 90)
    return f"A state lists the job sizes on each machine, with | between machines: here {meaning}."
