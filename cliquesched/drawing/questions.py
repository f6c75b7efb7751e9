"""Questions that are answered on a picture, and checked in the browser. quiz/types.js describes the same data.

Shapes are named by their keys. An answer is a dictionary of texts, as a page's address holds it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import NamedTuple

from cliquesched.drawing.shapes import Shapes

Answer = Mapping[str, str]


class Help(NamedTuple):
    """A hint or a solution. Its answer, which may be a part of one, and its shapes are marked."""

    text: str
    answer: Answer = MappingProxyType({})
    keys: Sequence[str] = ()


class Option(NamedTuple):
    """A click on one of `keys` chooses it, and marks `shows` too."""

    value: str
    label: str
    keys: Sequence[str]
    shows: Sequence[str] = ()


class Outcome(NamedTuple):
    """An answer that is not whole is neither right nor wrong."""

    correct: bool
    reason: str
    keys: Sequence[str] = ()
    is_whole: bool = True


@dataclass(frozen=True, kw_only=True)
class Question:
    prompt: str
    hint: Help
    solution: Help
    # Drawn only while the question is asked; and of `on_demand`, only those that are marked.
    shapes: Shapes = field(default_factory=dict)
    on_demand: Shapes = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class ChoiceQuestion(Question):
    """Each field takes one of its options, or none. `outcomes` has every answer, by its values joined with `|`."""

    kind: str = "choice"
    fields: Mapping[str, Sequence[Option]]
    outcomes: Mapping[str, Outcome]


@dataclass(frozen=True, kw_only=True)
class MatchingQuestion(Question):
    """Of the board's `Layers`. An edge is clique × the number of layers + layer.

    An answer gives each layer the number of its clique.
    """

    kind: str = "matching"
    edges: Sequence[int]
    machines: str


@dataclass(frozen=True, kw_only=True)
class PathQuestion(Question):
    """In the board's `Network`. `used` has an arc's index once for each unit on it."""

    kind: str = "path"
    used: Sequence[int]


class Layers(NamedTuple):
    """What all matching questions of a board share. `cells` has the clique and layer of each job in the grid."""

    cliques: Sequence[str]
    cells: Sequence[tuple[int, int]]
    is_upright: bool


class Network(NamedTuple):
    """What all path questions of a board share. Whole numbers that may be large are text."""

    # (key, name); the first two are s and t.
    nodes: Sequence[tuple[str, str]]
    # (tail, head, capacity, cost)
    arcs: Sequence[tuple[int, int, int, str]]
    cost_unit: tuple[str, str]
