"""Moves and swaps between machines that each run in Smith's order, with their exact change of cost."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from cliquesched.model.arrays import Arrays

# job -> its new machine
Move = dict[int, int]


class Assignment:
    """Some jobs may be missing from `machine_of`; all others are on machines that they may use."""

    def __init__(self, arrays: Arrays, machine_of: Mapping[int, int]) -> None:
        self.times, self.weights = arrays.times.tolist(), arrays.paid_weights.tolist()
        self.allowed, self.clique = arrays.allowed.tolist(), arrays.clique.tolist()
        self.machine_of: dict[int, int] = {}
        self.jobs_on: list[set[int]] = [set() for _ in range(arrays.m)]
        self._mates: Counter[tuple[int, int]] = Counter()
        self._shares: dict[tuple[int, int], int] = {}
        self.apply(dict(machine_of))

    def apply(self, move: Move) -> None:
        for job, machine in move.items():
            if (old := self.machine_of.get(job)) is not None:
                self.jobs_on[old].remove(job)
                self._mates[self.clique[job], old] -= 1
            self.machine_of[job] = machine
            self.jobs_on[machine].add(job)
            self._mates[self.clique[job], machine] += 1
        self._shares.clear()

    def _delay(self, job: int, other: int, machine: int) -> int:
        """Whichever of the two runs first delays the other."""
        return min(
            self.times[job][machine] * self.weights[other],
            self.times[other][machine] * self.weights[job],
        )

    def share(self, job: int, machine: int) -> int:
        """What the job adds to the cost of the machine's other jobs."""
        if (job, machine) not in self._shares:
            delays = sum(
                self._delay(job, other, machine) for other in self.jobs_on[machine] if other != job
            )
            self._shares[job, machine] = self.times[job][machine] * self.weights[job] + delays
        return self._shares[job, machine]

    def cost_change(self, move: Move) -> int:
        """Of one job's move, or of a swap."""
        change = sum(self.share(job, machine) for job, machine in move.items())
        change -= sum(
            self.share(job, self.machine_of[job]) for job in move if job in self.machine_of
        )
        if len(move) == 2:
            one, other = move
            change -= sum(self._delay(one, other, machine) for machine in move.values())
        return change

    def adds_clash(self, move: Move) -> bool:
        """Whether a job arrives beside another of its clique."""
        partner_is_mate = len(move) == 2 and len({self.clique[job] for job in move}) == 1
        return any(
            self._mates[self.clique[job], machine] > partner_is_mate
            for job, machine in move.items()
        )

    def clashes_left_behind(self, move: Move) -> int:
        """In pairs of one clique on one machine."""
        return sum(
            self._mates[self.clique[job], self.machine_of[job]] - 1
            for job in move
            if job in self.machine_of
        )

    @property
    def has_clash(self) -> bool:
        return any(count > 1 for count in self._mates.values())

    def moves_to(self, job: int, machine: int, pins: Iterable[int] = ()) -> Iterator[Move]:
        """The job's move there, and its swap with each job there."""
        old = self.machine_of.get(job)
        if machine != old and self.allowed[job][machine]:
            yield {job: machine}
            for other in sorted(self.jobs_on[machine].difference(pins)):
                if old is not None and self.allowed[other][old]:
                    yield {job: machine, other: old}
