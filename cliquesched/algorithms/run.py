"""This module defines `Run`, through which an algorithm receives its task and reports its results.

An algorithm returns nothing. It calls `offer` with each schedule that it finds, and `raise_bound`
with each lower bound that it proves. It also calls `checkpoint` often, which raises `Stopped` once
the time is up. In this way, the best results so far survive however the algorithm ends.
"""

import logging
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.result import Progress, Step
from cliquesched.model.schedule import Schedule, assignment_cost

logger = logging.getLogger(__name__)

# A run with more steps than this records none, which bounds the memory that it takes.
MAX_STEPS = 20_000
# This name is credited with the bounds of `bounds.simple_bound`, and with the initial bound of 0.
SIMPLE_BOUND = "simple-bound"


class Stopped(Exception):
    """The run ends without a proof of optimality. The message is the reason that the user reads."""


# A checkpoint raises `Stopped` if the run must end. It serves code that needs no more of a run.
Checkpoint = Callable[[], None]


def never_stop() -> None:
    """Do nothing. This is the checkpoint for work that is not part of a run."""


class Run:
    """One execution of an algorithm on an instance.

    Costs and bounds are integers in the scaled units of `arrays`.

    Args:
        instance: The instance to solve.
        author: The name of the algorithm, which is credited with the schedules and bounds.
        time_limit: The limit in seconds, counted from now, or None for no limit.
        solver: The solver for integer programs, `cbc` or `highs`.
        recording: Whether to keep the steps that the algorithm records.
        cancel: An event that stops the run when it is set.
        on_progress: A function to call whenever the cost or the bound improves.
        cores: The number of processor cores that the algorithm may use.

    Attributes:
        best: The best schedule so far, or None if none has been offered.
        best_author: The name of the method that found `best`.
        bound: The best proved lower bound on the optimum.
        bound_author: The name of the method that proved `bound`.
        steps: The recorded steps.
        notes: Remarks for the user.
        history: The progress at each improvement, in real units.
    """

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
        # We avoid `time.monotonic`, because on Windows it advances only every 15.6 ms.
        self.started = time.perf_counter()
        self.deadline = math.inf if time_limit is None else self.started + time_limit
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
        """The time since the run started."""
        return time.perf_counter() - self.started

    @property
    def seconds_left(self) -> float:
        """The time until the deadline, which may be negative or infinite."""
        return self.deadline - time.perf_counter()

    @property
    def cancelled(self) -> bool:
        """Whether the run has been cancelled."""
        return self._cancel.is_set()

    @property
    def must_stop(self) -> bool:
        """Whether the run has been cancelled or has reached its deadline."""
        return self.cancelled or self.seconds_left <= 0

    @property
    def incumbent(self) -> Schedule:
        """The best schedule so far, for callers that know that there is one."""
        assert self.best is not None, "no schedule has been offered yet"
        return self.best

    @property
    def proved(self) -> bool:
        """Whether the lower bound proves that the best schedule is optimal."""
        return self.best is not None and self.bound >= self.best.scaled_cost

    def stop_reason(self) -> Stopped:
        """Return the exception that describes a cancellation, or else the time limit."""
        if self.cancelled:
            return Stopped("The run was cancelled before a proof.")
        return Stopped(f"The time limit of {self.time_limit or 0:g} s ran out before a proof.")

    def checkpoint(self) -> None:
        """Raise `Stopped` if the run has been cancelled or has reached its deadline."""
        if self.must_stop:
            raise self.stop_reason()

    def offer(self, solution: Schedule | Array) -> int:
        """Submit a feasible schedule or assignment, and return its cost.

        It becomes the best schedule unless it is worse. A tie replaces the earlier schedule, so
        that an exact algorithm returns its own schedule rather than its warm start.
        """
        if not isinstance(solution, Schedule):
            solution = Schedule.from_assignment(self.instance, solution)
        cost = solution.scaled_cost
        previous_cost = math.inf if self.best is None else self.best.scaled_cost
        if cost <= previous_cost:
            self.best = solution
            self.best_author = self.author
        if cost < previous_cost:
            self._report_progress()
        return cost

    def offer_if_better(self, machine_of: Array) -> None:
        """Submit an assignment only if it is strictly better, so that a tie keeps its author.

        The run must hold a schedule already.
        """
        if assignment_cost(self.arrays, machine_of) < self.incumbent.scaled_cost:
            self.offer(machine_of)

    def raise_bound(self, bound: int, author: str | None = None) -> None:
        """Submit a proved lower bound on the optimum. By default, the current author proved it."""
        if bound > self.bound:
            self.bound = int(bound)
            self.bound_author = author or self.author
            self._report_progress()

    def record(self, step: Step) -> None:
        """Keep a step if the run is being recorded."""
        if not self.recording:
            return
        if len(self.steps) < MAX_STEPS:
            self.steps.append(step)
        else:
            self.recording = False
            self.steps.clear()
            self.note(f"The run has more than {MAX_STEPS:,} steps, so none were recorded.")

    def note(self, text: str) -> None:
        """Add a remark for the user, unless the run has it already."""
        if text not in self.notes:
            self.notes.append(text)

    def start_side_run(self, instance: Instance, seconds: float) -> "Run":
        """Start a run on another instance, which stops after `seconds` or when this run stops."""
        time_limit = min(seconds, self.seconds_left)
        return Run(instance, self.author, time_limit, self.solver, cancel=self._cancel)

    @contextmanager
    def credited_to(self, author: str) -> Iterator[None]:
        """Credit another method with the schedules and bounds submitted in the `with` block."""
        outer_author = self.author
        self.author = author
        logger.debug("%s starts at %.3f s.", author, self.seconds)
        try:
            yield
        finally:
            self.author = outer_author

    @contextmanager
    def for_at_most(self, seconds: float) -> Iterator[None]:
        """Give the `with` block an earlier deadline.

        `Stopped` then ends only the block, unless the run itself is cancelled or out of time.
        """
        outer_deadline = self.deadline
        self.deadline = min(outer_deadline, time.perf_counter() + seconds)
        try:
            yield
        except Stopped:
            if self.cancelled or time.perf_counter() >= outer_deadline:
                raise
        finally:
            self.deadline = outer_deadline

    def _report_progress(self) -> None:
        cost = None if self.best is None else self.best.cost
        progress = Progress(self.seconds, cost, self.arrays.real_cost(self.bound))
        self.history.append(progress)
        if self._on_progress:
            self._on_progress(progress)
