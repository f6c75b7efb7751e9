"""The parts of the uniform gadget, and what becomes of it when the speeds are equal."""

from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.paper.layer_matching import Dealt, Exchanged
from cliquesched.algorithms.solve import recorded
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.typesetting import with_math
from cliquesched.figures.stories.gadgets.slots_layout import Card
from cliquesched.figures.stories.gadgets.slots_picture import SlotsPicture
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.uniform import UniformGadget
from cliquesched.model.checker import clashing_jobs
from cliquesched.model.numbers import shown
from cliquesched.model.result import steps_of_kind
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted

MAX_JOBS_WITH_EQUAL_SPEEDS = 1_500


def walk_through_slots(picture: SlotsPicture, base: Sequence[bool]) -> tuple[str, Sequence[bool]]:
    """Adds the steps. Returns what is then to be said of the whole, and under which assignment."""
    gadget, layout, board, factor = (
        picture.gadget,
        picture.layout,
        picture.board,
        picture.bands.base,
    )
    variable = layout.variables[0]
    ring, name = picture.bands.rings[variable], gadget.formula.variables[variable]
    place, clause = next(
        (at, one.clause) for at, one in enumerate(ring) if one.clause in layout.clauses
    )
    assert clause is not None
    literals, clause_name = gadget.formula.clauses[clause], gadget.clause_names[clause]
    ring_card, clause_card = (
        layout.cards[Focus("variable", variable)],
        layout.cards[Focus("clause", clause)],
    )

    def show(caption: str, changes: dict[int, bool], *cards: Card) -> None:
        values = [changes.get(index, old) for index, old in enumerate(base)]
        if cards:
            board.frame(
                caption, subject=picture.draw_only(cards, gadget.to_schedule(values), values)
            )
        else:
            picture.draw(gadget.to_schedule(values), values)
            board.frame(caption)

    picture.draw_prices()
    board.frame(
        with_math(
            f"The machines take {factor}, {factor + 1} and {factor + 2} times a job's length, and the slot $ℓ$-th from "
            "the end has $ℓ$ times that as its price. So prices rise down each column, and on into the next."
        )
    )
    show(
        f"Cut the slots into {len(picture.bands.all)} bands, each with a length of its own, the longest first. "
        f"The target {shown(gadget.target)} is the optimum without cliques: it needs every job in its own band.",
        {},
    )
    size = len(ring)
    show(
        f"Variable {name} is a ring of {size} cliques, and neighbours share a band. The {size} bands have {size} slots "
        "on m2, so every clique gets exactly one. For true, each goes to the next clique.",
        {variable: True},
        ring_card,
    )
    show(
        "For false, each goes the other way. One band's choice forces the next, so there is no third state: "
        "the odd cliques now leave m1 free, and the even ones m3.",
        {variable: False},
        ring_card,
    )
    literal = gadget.formula.literal_text(-variable - 1 if place % 2 else variable + 1)
    show(
        f"The literal {literal} of {clause_name} is a third job of K{place + 1}, so it must take that clique's free "
        "machine: m3 if the literal is true, and m1 if it is false.",
        {variable: place % 2 == 0},
        ring_card,
        clause_card,
    )
    size = len(literals)
    all_false = {abs(one) - 1: one < 0 for one in literals}
    show(
        f"The band of {clause_name} has {counted(size, 'slot')} on m3, but one is missing on m1. Jobs without a clique "
        f"take what is left, so its literals fit as long as at most {size - 1} of the {size} are false.",
        all_false | {variable: place % 2 == 0},
        clause_card,
    )
    if not any(-one in literals for one in literals):
        show(
            "If all are false, one of them has to leave the band, and that costs more.",
            all_false,
            clause_card,
        )
    return (
        f"The whole instance has 3 machines and {len(gadget.instance.jobs):,} jobs, with fillers to make each band "
        "start on the right machine. Its target can be met only if every clause has a true literal.",
        [not value if index == variable else value for index, value in enumerate(base)],
    )


def equal_speeds_story(gadget: UniformGadget, focus: Focus | None) -> Storyboard:
    """Algorithm 1 on the gadget's jobs, once m2 and m3 are as fast as m1."""
    instance, picture = (
        gadget.with_equal_speeds(),
        SlotsPicture(gadget, focus, "The uniform gadget with equal speeds"),
    )
    steps = recorded(instance, "layer-matching").steps
    grid = steps_of_kind(steps, Dealt)[0].grid.copy()

    def current() -> Schedule:
        machines, places = np.nonzero(grid[:, ::-1] < len(instance.jobs))
        return Schedule.from_sequence(instance, grid[:, ::-1][machines, places], machines)

    def show(caption: str) -> None:
        schedule = current()
        picture.draw(schedule, None)
        clashes = str(len(clashing_jobs(schedule)))
        picture.board.frame(
            caption,
            facts={"In a clash": clashes, "Cost": shown(schedule.cost), "Without cliques": free},
        )

    free = shown(current().cost)
    show(
        "With equal speeds, the three slots of a column have one price, so a band no longer fixes any machine. "
        "Round robin gives the optimum without cliques."
    )
    for machine in range(2):
        exchanges = [step for step in steps_of_kind(steps, Exchanged) if step.machine == machine]
        for step in exchanges:
            grid[[machine, step.donor], step.layer] = grid[[step.donor, machine], step.layer]
        real = sum(step.layer < len(instance.jobs) // 3 for step in exchanges)
        show(
            f"Algorithm 1 settles m{machine + 1} by a perfect matching: {counted(real, 'exchange')} inside columns, "
            "at no cost."
        )
    show(
        f"That leaves m3 without a clash too. The cost is still {free}, the optimum without cliques, whether or not "
        "the formula is satisfiable: the hardness lies wholly in the speeds."
    )
    return picture.board
