"""What a picture of an algorithm's steps consists of, and what a user may choose about it."""

from collections.abc import Callable
from typing import NamedTuple

from cliquesched.algorithms.algorithm import Condition
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result

WHOLE = "all"


class Focus(NamedTuple):
    """The part of a large picture that is drawn, such as Focus("machine", 2). Links write that as `machine-3`."""

    kind: str
    number: int

    def __str__(self) -> str:
        return f"{self.kind}-{self.number + 1}"

    @classmethod
    def from_text(cls, text: str) -> "Focus | None":
        kind, _, place = text.partition("-")
        return cls(kind, int(place) - 1) if place else None


class Choices(NamedTuple):
    focus: Focus | None = None
    # Of a run that guesses; None for the best.
    guess: int | None = None


Draw = Callable[[Result, Choices], Storyboard]


class Story(NamedTuple):
    """`draw` and `why` take a recorded run, and `why` gives Markdown."""

    draw: Draw
    why: Callable[[Result], str]
    too_large_to_draw: Condition = lambda instance: None
    # With their titles. The first is the usual one.
    foci: Callable[[Instance], dict[str, str]] = lambda instance: {WHOLE: "All"}
    has_ended: Callable[[Result], bool] = lambda run: run.status != "feasible" and bool(run.steps)
