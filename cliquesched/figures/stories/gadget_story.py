"""A guided walk through a reduction: its parts, then both directions of the proof on this formula."""

from collections.abc import Sequence

from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.typesetting import math
from cliquesched.figures.stories.focus import WHOLE, Focus
from cliquesched.figures.stories.gadget_formula import typeset_name
from cliquesched.figures.stories.gadget_layout import CloseUpLayout, fits_whole, gadget_foci
from cliquesched.figures.stories.gadget_overview import GadgetOverview
from cliquesched.figures.stories.gadget_picture import GadgetPicture, gadget_facts, verdict
from cliquesched.gadgets.gadget import Gadget
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, listed
from cliquesched.teaching.gadget_schedules import careless_schedule


def assignment_text(gadget: Gadget, values: Sequence[bool]) -> str:
    return listed(
        (f"{name} = {str(value).lower()}" for name, value in zip(gadget.formula.variables, values, strict=True)), 6
    )


def has_drawable_part(gadget: Gadget) -> bool:
    return len(gadget_foci(gadget)) > 1


class _Scenes:
    """Draws schedules on the part in focus. Of a large gadget without one, it takes an overview and the first part."""

    def __init__(self, gadget: Gadget, focus: Focus | None, title: str) -> None:
        self.gadget, self.overview = gadget, None
        if focus is None and not fits_whole(gadget):
            self.overview = GadgetOverview(gadget)
            focus = Focus.from_text(next(text for text in gadget_foci(gadget) if text != WHOLE))
        self.picture = GadgetPicture(gadget, focus, title)
        self.board = self.picture.board
        if self.overview:
            self.board.height = max(self.board.height, self.overview.height)

    def whole(self, caption: str, values: Sequence[bool], schedule: Schedule | None = None) -> None:
        schedule = schedule or self.gadget.to_schedule(values)
        if self.overview:
            self.board.redraw("gadget", self.overview.shapes(values))
        else:
            self.picture.draw(schedule, values)
        self.board.frame(caption, facts=gadget_facts(self.gadget, schedule, values))


def _walk_through_the_parts(scenes: _Scenes, base: Sequence[bool]) -> None:
    gadget, layout = scenes.gadget, scenes.picture.layout
    skeleton, formula, machines = gadget.skeleton, gadget.formula, gadget.instance.machines
    variable = next(v for v in layout.variables if skeleton.rings[v])
    ring, name = skeleton.rings[variable], formula.variables[variable]
    place = next(place for place in ring if place.clause is not None and place.partner in layout.machine)
    assert place.clause is not None
    clause_name, is_plain = skeleton.clause_names[place.clause], ring.index(place) % 2 == 0
    literal = formula.literal_text(variable + 1 if is_plain else -variable - 1)
    short_job, long_job = (typeset_name(skeleton.parts[job].name) for job in (place.true_job, place.false_job))

    def having(value: bool) -> list[bool]:
        return [value if index == variable else old for index, old in enumerate(base)]

    def close_up(caption: str, value: bool) -> None:
        subject = scenes.picture.draw_only(near, in_view, gadget.to_schedule(having(value)), having(value))
        scenes.board.frame(caption, subject=subject)

    near, in_view = CloseUpLayout(gadget, variable, place, place.clause), [one.machine for one in ring]
    ring_job, ring_machine = (f"{math(letter)}[{name},{math('i')}]" for letter in "jm")
    is_a_ring = f"Variable {name} is a ring of {len(ring)} machines"
    close_up(f"{is_a_ring}, and true means that each ring job {ring_job} stays on {ring_machine}.", True)
    moving = f"For false, every ring job moves one machine on. A mixture would {gadget.reduction.mixed_ring}."
    close_up(moving, False)
    in_view.append(place.partner)
    pair = f"{typeset_name(machines[place.machine])} shares a pair with {typeset_name(machines[place.partner])}"
    keeps = f"so it keeps the long {long_job} and sends the short {short_job}"
    close_up(f"{pair}: with {literal} true its ring job is short, {keeps}.", is_plain)
    needs = f"so it needs {short_job} itself, and {clause_name} gets the long {long_job}"
    close_up(f"With {literal} false its ring job is long, {needs}.", not is_plain)
    in_view += skeleton.clause_machines[place.clause]
    long_jobs = counted(sum(skeleton.parts[job].long for job in skeleton.clause_jobs[place.clause]), "long job")
    follows = f"a long job can follow a short one only where a true literal has sent its {math('j^T')}"
    close_up(f"Clause {clause_name} has {long_jobs} of its own, and {follows}.", is_plain)
    dummies = len(gadget.instance.jobs) - len(skeleton.parts)
    filling = f", {dummies:,} of them dummies that fill the cliques" if dummies else ""
    scenes.whole(
        f"The whole instance has {len(machines):,} machines and {len(gadget.instance.jobs):,} jobs{filling}; "
        f"the target {shown(gadget.target)} is met only if every ring is turned one way and no machine has two "
        "long jobs.",
        having(not base[variable]),
    )


def _conclusion(gadget: Gadget, solved: Result, read: Sequence[bool]) -> str:
    if solved.objective == gadget.target:
        spelt = f"the rings spell the satisfying assignment {assignment_text(gadget, read)}"
        return f"That is the target, so each ring is turned one way, and {spelt}."
    if (solved.lower_bound or 0) > gadget.target:
        return (
            "No schedule meets the target, and a satisfying assignment would give one: so the formula is unsatisfiable."
        )
    return "That is above the target but not proved optimal, so it says nothing about the formula."


def gadget_story(gadget: Gadget, focus: Focus | None, satisfying: Sequence[bool] | None, solved: Result) -> Storyboard:
    """`satisfying` is the formula's own answer, if it has one, and `solved` the scheduling solver's."""
    scenes = _Scenes(gadget, focus, "A walk through the reduction")
    base = tuple(satisfying or [True] * len(gadget.formula.variables))
    _walk_through_the_parts(scenes, base)
    chosen = assignment_text(gadget, base)
    if satisfying:
        outcome = f"{chosen} satisfies every clause, so its schedule costs exactly the target."
    else:
        outcome = (
            f"we know no satisfying assignment, so try {chosen}. {verdict(gadget, gadget.to_schedule(base), base)}"
        )
    scenes.whole(f"Formula to schedule: {outcome}", base)
    read = gadget.formula.values(gadget.to_assignment(solved.schedule))
    proof = "proves the optimum" if solved.status == "optimal" else "runs out of time with the cost"
    solver = f"a scheduling solver that knows nothing of the formula {proof} {shown(solved.schedule.cost)}"
    scenes.whole(f"Schedule to formula: {solver}, with this schedule.", read, solved.schedule)
    scenes.whole(_conclusion(gadget, solved, read), read, solved.schedule)
    return scenes.board


def repair_story(gadget: Gadget, focus: Focus | None, seed: int) -> Storyboard:
    """The proof's g, on a random feasible schedule."""
    schedule, picture = careless_schedule(gadget, seed), _Scenes(gadget, focus, "Repairing a schedule").picture
    repairs, values = gadget.repaired(schedule)[1], gadget.formula.values(gadget.to_assignment(schedule))
    for caption, stage in [("A random feasible schedule: the map back must take this one too.", schedule), *repairs]:
        picture.draw(stage, values)
        picture.board.frame(caption, facts={"Cost": shown(stage.cost), "Target": shown(gadget.target)})
    ending = f"No repair raised the cost, and the rings now read {assignment_text(gadget, values)}."
    return picture.board.frame(ending, facts=gadget_facts(gadget, stage, values))
