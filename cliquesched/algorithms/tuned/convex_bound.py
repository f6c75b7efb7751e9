"""A lower bound for large instances, weighted or not, from the convex relaxation."""

from cliquesched.algorithms.convex_relaxation import Relaxation
from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.run import Run

NAME = "convex-bound"
MOST_ROUNDS = 2_000


def relaxation_at_best(run: Run) -> Relaxation:
    """The relaxation that equals the cost on schedules, at the best one so far."""
    relaxation = Relaxation(run.arrays, own_share=0.5)
    relaxation.start_at(run.incumbent.machine_of)
    return relaxation


def raise_bound(run: Run, tolerance: float = 2e-4, most_rounds: int = MOST_ROUNDS) -> None:
    """Until the bound is within `tolerance` of the best that this relaxation can give."""
    relaxation, best = relaxation_at_best(run), 0.0
    for _ in range(most_rounds):
        run.checkpoint()
        done = relaxation.advance()
        best = max(best, done.bound)
        run.raise_bound(relaxation.whole_bound(best), NAME)
        if done.value - best <= tolerance * done.value or run.proved:
            return


def prepare(run: Run) -> None:
    """A good schedule and a fair bound, to start an exact method from and to show should it run out of time."""
    warm_start(run)
    with run.for_at_most(run.seconds_left / 10):
        raise_bound(run, tolerance=5e-3)
