"""This module describes questions that are answered by clicking on a picture.

The browser checks the answers, so a question carries all the data that this takes. quiz/types.js
declares the same data. Shapes are referred to by their keys on the storyboard.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import NamedTuple

from cliquesched.drawing.shapes import Shapes

# An answer maps the names of fields to texts, so that a page's address can hold it.
Answer = Mapping[str, str]


class Help(NamedTuple):
    """This is a hint or a solution.

    While its text is shown, the picture marks `answer`, which may be partial, and the shapes with
    the given `keys`.
    """

    text: str
    answer: Answer = MappingProxyType({})
    keys: Sequence[str] = ()


class Option(NamedTuple):
    """An option is one value that a field of a `ChoiceQuestion` can take.

    A click on any shape in `keys` chooses it. Those shapes are then marked, and so are the shapes
    in `shows`. The label names the option for a screen reader.
    """

    value: str
    label: str
    keys: Sequence[str]
    shows: Sequence[str] = ()


class Outcome(NamedTuple):
    """An outcome is the verdict on one answer, with the keys of the shapes that are at fault.

    `is_whole` is false for an incomplete answer, which counts as neither right nor wrong.
    """

    correct: bool
    reason: str
    keys: Sequence[str] = ()
    is_whole: bool = True


@dataclass(frozen=True, kw_only=True)
class Question:
    """This base class holds what all kinds of question have.

    `shapes` are added to the picture while the question is asked. A shape in `on_demand` is added
    only while an answer, a hint or a solution marks it.
    """

    prompt: str
    hint: Help
    solution: Help
    shapes: Shapes = field(default_factory=dict)
    on_demand: Shapes = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class ChoiceQuestion(Question):
    """This question asks for at most one option in each field.

    `outcomes` holds the verdict on every possible answer. Its keys are the chosen values, in the
    order of the fields and joined with "|". A field without a choice has the empty value.
    """

    kind: str = "choice"
    fields: Mapping[str, Sequence[Option]]
    outcomes: Mapping[str, Outcome]


@dataclass(frozen=True, kw_only=True)
class MatchingQuestion(Question):
    """This question asks for a perfect matching between the cliques and layers of `Layers`.

    Each of the `edges` is encoded as clique × the number of layers + layer. `machines` names the
    machines whose jobs give those edges, for use in the feedback. An answer maps "layer1",
    "layer2" and so on to the indices of their cliques.
    """

    kind: str = "matching"
    edges: Sequence[int]
    machines: str


@dataclass(frozen=True, kw_only=True)
class PathQuestion(Question):
    """This question asks for a cheapest augmenting path in the board's `Network`.

    `used` describes the present flow: it holds an arc's index once for each unit on that arc.
    """

    kind: str = "path"
    used: Sequence[int]


class Layers(NamedTuple):
    """All matching questions of a board share this description of the bipartite graph.

    `cliques` holds the cliques' names, and there are as many layers. `cells` holds the indices of
    the clique and the layer of each job in the grid. `is_upright` says that the layers are drawn
    above the cliques, rather than beside them.
    """

    cliques: Sequence[str]
    cells: Sequence[tuple[int, int]]
    is_upright: bool


class Network(NamedTuple):
    """All path questions of a board share this flow network.

    A node is (key, name), and the first two nodes are the source and the sink. An arc is (tail,
    head, capacity, cost), where tail and head are indices of nodes. Costs are integer multiples of
    `cost_unit`, which is (numerator, denominator). These integers are written as strings, since
    they may be too large for JavaScript's numbers.
    """

    nodes: Sequence[tuple[str, str]]
    arcs: Sequence[tuple[int, int, int, str]]
    cost_unit: tuple[str, str]
