"""Schedules of a gadget that no truth assignment gives, for the map back to repair."""

import numpy as np

from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.model.schedule import Schedule
from cliquesched.teaching.seeded_random import SeededRandom


def careless_schedule(gadget: RingGadget, seed: int) -> Schedule:
    """A random feasible schedule with every job on one of its own machines."""
    chance, parts = SeededRandom(seed), gadget.skeleton.parts
    machine_of = np.empty(len(parts), dtype=np.int64)
    for jobs in gadget.instance.arrays.members:
        machine_of[jobs] = chance.shuffled(parts[jobs[0]].machines)[: len(jobs)]
    return Schedule.from_assignment(gadget.instance, machine_of)
