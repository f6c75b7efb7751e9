"""What an algorithm is given: the instance, the clock, and a place for schedules, bounds and steps."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.result import Progress, Step
from cliquesched.model.schedule import Schedule, assignment_cost

MAX_STEPS = 20_000
SIMPLE_BOUND = "simple-bound"


class Stopped(Exception):
    """The run ends without a proof; the message is the reason that the user reads."""


# Raises Stopped if the run must end; for code that needs nothing else of a run.
Checkpoint = Callable[[], None]


def never_stop() -> None:
    pass


class Run:
    """Costs and bounds here are whole numbers, in the units of `arrays`."""

    def __init__(
        self,
        instance: Instance,
        author: str,
        time_limit: float | None = None,
        solver: str = "cbc",
        recording: bool = False,
        cancel: threading.Event | None = None,
        on_progress: Callable[[Progress], None] | None = None,
        cores: int = 1,
    ) -> None:
        self.instance = instance
        self.arrays = instance.arrays
        self.author = author
        self.solver = solver
        self.cores = cores
        self.recording = recording
        self.time_limit = time_limit
        # On Windows, time.monotonic ticks only every 15.6 ms.
        self.started = time.perf_counter()
        self.deadline = self.started + (math.inf if time_limit is None else time_limit)
        self.best: Schedule | None = None
        self.best_author = author
        self.bound = 0
        self.bound_author = SIMPLE_BOUND
        self.steps: list[Step] = []
        self.notes: list[str] = []
        self.history: list[Progress] = []
        self._cancel = cancel or threading.Event()
        self._on_progress = on_progress

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.perf_counter()

    @property
    def cancelled(self) -> bool:
        return self._cancel.is_set()

    @property
    def must_stop(self) -> bool:
        return self.cancelled or self.seconds_left <= 0

    @property
    def incumbent(self) -> Schedule:
        assert self.best is not None, "no schedule has been offered yet"
        return self.best

    @property
    def proved(self) -> bool:
        return self.best is not None and self.bound >= self.best.whole_cost

    def stop_reason(self) -> Stopped:
        if self.cancelled:
            return Stopped("The run was cancelled before a proof.")
        return Stopped(f"The time limit of {self.time_limit or 0:g} s ran out before a proof.")

    def checkpoint(self) -> None:
        if self.must_stop:
            raise self.stop_reason()

    def offer(self, found: Schedule | Array) -> int:
        """Keep a schedule, or a machine for each job, unless it is worse than the best; return its cost."""
        schedule = (
            found if isinstance(found, Schedule) else Schedule.from_assignment(self.instance, found)
        )
        previous = self.best
        if previous is None or schedule.whole_cost <= previous.whole_cost:
            self.best, self.best_author = schedule, self.author
        if previous is None or schedule.whole_cost < previous.whole_cost:
            self._report()
        return schedule.whole_cost

    def offer_if_better(self, machine_of: Array) -> None:
        """For a schedule that may be the best one itself, whose author should stay."""
        if assignment_cost(self.arrays, machine_of) < self.incumbent.whole_cost:
            self.offer(machine_of)

    def side_run(self, instance: Instance, seconds: float) -> "Run":
        """A run on another instance, which ends when this one does."""
        return Run(
            instance, self.author, min(seconds, self.seconds_left), self.solver, cancel=self._cancel
        )

    def raise_bound(self, bound: int, author: str | None = None) -> None:
        """State a proved lower bound on the optimum; by default it is the work of the algorithm that runs."""
        if bound > self.bound:
            self.bound, self.bound_author = int(bound), author or self.author
            self._report()

    def record(self, step: Step) -> None:
        if self.recording and len(self.steps) >= MAX_STEPS:
            self.recording = False
            self.steps.clear()
            self.note(f"The run has more than {MAX_STEPS:,} steps, so none were recorded.")
        if self.recording:
            self.steps.append(step)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    @contextmanager
    def credited_to(self, author: str) -> Iterator[None]:
        """Schedules offered inside are the work of another algorithm."""
        outer, self.author = self.author, author
        try:
            yield
        finally:
            self.author = outer

    @contextmanager
    def for_at_most(self, seconds: float) -> Iterator[None]:
        """A phase with an earlier deadline of its own; running out of it ends the phase only."""
        outer = self.deadline
        self.deadline = min(outer, time.perf_counter() + seconds)
        try:
            yield
        except Stopped:
            if self.cancelled or time.perf_counter() >= outer:
                raise
        finally:
            self.deadline = outer

    def _report(self) -> None:
        cost = None if self.best is None else self.best.cost
        self.history.append(Progress(self.seconds, cost, self.arrays.real_cost(self.bound)))
        if self._on_progress:
            self._on_progress(self.history[-1])
