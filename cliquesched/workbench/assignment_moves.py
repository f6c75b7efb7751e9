"""This module prices moves and swaps of jobs between machines, exactly.

Every machine is assumed to run its jobs in the order of Smith's rule. Of two jobs j and k on one
machine, the earlier delays the later, and Smith's rule picks the cheaper of the two orders. So a
machine costs the sum of w_j·p_j over its jobs, plus the sum of min(p_j·w_k, p_k·w_j) over their
pairs. A move changes only the terms of the jobs that move, and nothing has to be sorted.

All costs are in the scaled units of `Arrays`.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from cliquesched.model.arrays import Arrays

# A move maps jobs to their new machines. It has one entry, or two if the jobs swap machines.
Move = dict[int, int]


class Assignment:
    """A changeable assignment of some or all jobs to machines that they may use. Jobs may clash.

    Attributes:
        machine_of: The machine of each assigned job. Change it only through `apply`.
    """

    def __init__(self, arrays: Arrays, machine_of: Mapping[int, int]) -> None:
        # Lists are faster than NumPy arrays for access to single entries.
        self._times = arrays.times.tolist()
        self._weights = arrays.displayed_weights.tolist()
        self._allowed = arrays.allowed.tolist()
        self._clique = arrays.clique.tolist()
        self.machine_of: dict[int, int] = {}
        self._jobs_on: list[set[int]] = [set() for _ in range(arrays.m)]
        # This counts the jobs for each pair (clique, machine).
        self._job_counts: Counter[tuple[int, int]] = Counter()
        # This caches `marginal_cost` for pairs (job, machine), until the next change.
        self._marginal_costs: dict[tuple[int, int], int] = {}
        self.apply(machine_of)

    def apply(self, move: Mapping[int, int]) -> None:
        """Put each job of `move` on its new machine."""
        for job, machine in move.items():
            old_machine = self.machine_of.get(job)
            if old_machine is not None:
                self._jobs_on[old_machine].remove(job)
                self._job_counts[self._clique[job], old_machine] -= 1
            self.machine_of[job] = machine
            self._jobs_on[machine].add(job)
            self._job_counts[self._clique[job], machine] += 1
        self._marginal_costs.clear()

    def _pair_cost(self, job: int, other: int, machine: int) -> int:
        """Return the weighted delay that one of two jobs causes the other, in the better order."""
        return min(
            self._times[job][machine] * self._weights[other],
            self._times[other][machine] * self._weights[job],
        )

    def marginal_cost(self, job: int, machine: int) -> int:
        """Return how much more the machine costs with `job` than without it."""
        if (job, machine) not in self._marginal_costs:
            cost = self._times[job][machine] * self._weights[job]
            for other in self._jobs_on[machine]:
                if other != job:
                    cost += self._pair_cost(job, other, machine)
            self._marginal_costs[job, machine] = cost
        return self._marginal_costs[job, machine]

    def cost_change(self, move: Move) -> int:
        """Return by how much a move or a swap would raise the cost. A saving is negative."""
        change = 0
        for job, machine in move.items():
            change += self.marginal_cost(job, machine)
            if job in self.machine_of:
                change -= self.marginal_cost(job, self.machine_of[job])
        if len(move) == 2:
            # Each job was priced beside its partner, but the partner leaves that machine.
            first, second = move
            for machine in move.values():
                change -= self._pair_cost(first, second, machine)
        return change

    def adds_clash(self, move: Move) -> bool:
        """Return whether a moved job would arrive beside another job of its clique."""
        # If two jobs of one clique swap, each finds one job of that clique gone.
        leaving_count = 0
        if len(move) == 2:
            first, second = move
            if self._clique[first] == self._clique[second]:
                leaving_count = 1
        return any(
            self._job_counts[self._clique[job], machine] > leaving_count
            for job, machine in move.items()
        )

    def count_current_clashes(self, jobs: Iterable[int]) -> int:
        """Count, for each of `jobs`, the other jobs of its clique on its machine, and add up."""
        return sum(
            self._job_counts[self._clique[job], self.machine_of[job]] - 1
            for job in jobs
            if job in self.machine_of
        )

    @property
    def has_clash(self) -> bool:
        """Whether two jobs of one clique share a machine."""
        return any(count > 1 for count in self._job_counts.values())

    def list_moves(self, job: int, machine: int, pins: Iterable[int] = ()) -> Iterator[Move]:
        """Yield the move of `job` to `machine`, and then its swap with each unpinned job there.

        Only moves to eligible machines are yielded, but they may create a clash.
        """
        old_machine = self.machine_of.get(job)
        if machine == old_machine or not self._allowed[job][machine]:
            return
        yield {job: machine}
        if old_machine is None:
            return
        for other in sorted(self._jobs_on[machine].difference(pins)):
            if self._allowed[other][old_machine]:
                yield {job: machine, other: old_machine}
