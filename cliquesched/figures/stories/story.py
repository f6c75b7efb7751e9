"""The interface of an algorithm's story, and the choices that a user can make about it.

A story shows a recorded run of an algorithm step by step. `registry.py` lists the stories.
"""

from collections.abc import Callable
from typing import NamedTuple

from cliquesched.algorithms.algorithm import Condition
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result

# A link writes this in place of a focus to ask for the whole picture.
WHOLE = "all"


class Focus(NamedTuple):
    """A focus selects the part of a large picture that is drawn, such as one machine.

    `number` counts from 0, but links count from 1: `Focus("machine", 2)` is written `machine-3`.
    """

    kind: str
    number: int

    def __str__(self) -> str:
        return f"{self.kind}-{self.number + 1}"

    @classmethod
    def from_text(cls, text: str) -> "Focus | None":
        """Parse a focus as links write it. Return None for a text without a number, like `all`."""
        kind, _, number = text.partition("-")
        if not number:
            return None
        return cls(kind, int(number) - 1)


class Choices(NamedTuple):
    """These are the user's choices about what a story shows.

    Attributes:
        focus: The part to draw, or None for the whole picture.
        guess: The guess to follow if the algorithm tries several, or None for the best one.
    """

    focus: Focus | None = None
    guess: int | None = None


Draw = Callable[[Result, Choices], Storyboard]


def _never_too_large(instance: Instance) -> None:
    return None


def _whole_picture_only(instance: Instance) -> dict[str, str]:
    return {WHOLE: "All"}


def _has_proof_and_steps(run: Result) -> bool:
    # The status "feasible" means that the run stopped before it had proved its schedule optimal.
    return run.status != "feasible" and bool(run.steps)


class Story(NamedTuple):
    """A story holds the functions that present the steps of one algorithm.

    Attributes:
        draw: Turns a recorded run into a storyboard.
        why: Explains in Markdown why the algorithm works, given a recorded run.
        too_large_to_draw: Returns the reason why an instance cannot be drawn, or None if it can.
        foci: Maps each focus that an instance offers, as links write it, to its title. The first
            one is the default.
        has_ended: Returns whether a run recorded all the steps that `draw` needs. A run that
            reached its time limit may not have.
    """

    draw: Draw
    why: Callable[[Result], str]
    too_large_to_draw: Condition = _never_too_large
    foci: Callable[[Instance], dict[str, str]] = _whole_picture_only
    has_ended: Callable[[Result], bool] = _has_proof_and_steps
