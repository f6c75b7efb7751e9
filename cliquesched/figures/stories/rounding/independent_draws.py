"""Compute how the jobs of a clique would clash if each drew its machine independently.

The story of convex rounding uses this to show why a clique must draw a whole placement at once.
All functions take the shares of one clique: an array of shape (jobs, machines) that gives the
probability with which each job draws each machine.
"""

from collections import defaultdict
from itertools import combinations

from cliquesched.algorithms.convex_rounding import Placement
from cliquesched.model.arrays import Array


def clash_probability(shares: Array) -> float:
    """Return the probability that two of the jobs draw the same machine.

    This is a dynamic program over sets of machines, so its time is exponential in their number.
    """
    # This maps a set of machines, as a bit mask, to the probability that the jobs so far have
    # drawn exactly those machines, each of them once.
    probabilities: dict[int, float] = {0: 1.0}
    for job_shares in shares.tolist():
        extended: dict[int, float] = defaultdict(float)
        for used, probability in probabilities.items():
            for machine, share in enumerate(job_shares):
                bit = 1 << machine
                if not used & bit:
                    extended[used | bit] += probability * share
        probabilities = extended
    # Rounding errors could make the difference slightly negative.
    return max(0.0, 1 - sum(probabilities.values()))


def placement_probability(shares: Array, placement: Placement) -> float:
    """Return the probability that the jobs draw exactly this placement."""
    return shares[range(len(shares)), placement].prod()


def likeliest_clash(shares: Array) -> Placement | None:
    """Return the likeliest placement with a clash, or None if no two jobs can meet.

    In such a placement, two jobs share a machine and each other job takes its likeliest machine.
    """
    job_count, machine_count = shares.shape
    likeliest_machines = shares.argmax(axis=1).tolist()
    candidates = []
    for first, second in combinations(range(job_count), 2):
        for machine in range(machine_count):
            if shares[first, machine] * shares[second, machine] > 0:
                placement = likeliest_machines.copy()
                placement[first] = machine
                placement[second] = machine
                candidates.append(tuple(placement))
    return max(
        candidates, key=lambda placement: placement_probability(shares, placement), default=None
    )
