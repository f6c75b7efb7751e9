"""A guided walk through a reduction: its parts, then both directions of the proof on this formula."""

from collections.abc import Collection, Sequence

from cliquesched.drawing.storyboard import Storyboard
from cliquesched.figures.stories.gadget_layout import Focus
from cliquesched.figures.stories.gadget_picture import GadgetPicture, verdict
from cliquesched.gadgets.gadget import Gadget
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, listed


def assignment_text(gadget: Gadget, values: Sequence[bool]) -> str:
    return listed(
        (f"{name} = {str(value).lower()}" for name, value in zip(gadget.formula.variables, values, strict=True)), 6
    )


def gadget_story(gadget: Gadget, focus: Focus, satisfying: Sequence[bool] | None, solved: Result) -> Storyboard:
    """`satisfying` is the formula's own answer, if it has one, and `solved` the scheduling solver's."""
    picture, skeleton, formula = (
        GadgetPicture(gadget, focus, "A walk through the reduction"),
        gadget.skeleton,
        gadget.formula,
    )
    variable = next(v for v in picture.layout.variables if skeleton.rings[v])
    ring, name, machines = skeleton.rings[variable], formula.variables[variable], gadget.instance.machines
    place = next(place for place in ring if place.clause is not None and place.partner in picture.layout.machine)
    assert place.clause is not None
    clause_name, plain = skeleton.clause_names[place.clause], ring.index(place) % 2 == 0
    base = tuple(satisfying or [True] * len(formula.variables))

    def show(
        caption: str, values: Sequence[bool], only: Collection[int] | None = None, schedule: Schedule | None = None
    ) -> None:
        schedule = schedule or gadget.to_schedule(values)
        picture.draw(schedule, values, only)
        picture.board.frame(caption, facts=picture.facts(schedule, values) if only is None else None)

    def having(value: bool) -> list[bool]:
        return [value if index == variable else old for index, old in enumerate(base)]

    shown_now = [one.machine for one in ring]
    literal, short_job, long_job = (
        formula.literal_text((variable + 1) * (1 if plain else -1)),
        skeleton.parts[place.true_job].name,
        skeleton.parts[place.false_job].name,
    )
    show(
        f"Variable {name} is a ring of {len(ring)} machines, "
        f"and true means that each ring job j[{name},i] stays on m[{name},i].",
        having(True),
        shown_now,
    )
    show(
        f"For false, every ring job moves one machine on. A mixture would {gadget.reduction.mixed_ring}.",
        having(False),
        shown_now,
    )
    shown_now.append(place.partner)
    pair = f"{machines[place.machine]} shares a pair with {machines[place.partner]}"
    show(
        f"{pair}: with {literal} true its ring job is short, "
        f"so it keeps the long {long_job} and sends the short {short_job}.",
        having(plain),
        shown_now,
    )
    show(
        f"With {literal} false its ring job is long, so it needs {short_job} itself, "
        f"and {clause_name} gets the long {long_job}.",
        having(not plain),
        shown_now,
    )
    shown_now += skeleton.clause_machines[place.clause]
    long_jobs = sum(skeleton.parts[job].long for job in skeleton.clause_jobs[place.clause])
    needs = f"Clause {clause_name} has {counted(long_jobs, 'long job')} of its own"
    show(
        f"{needs}, and a long job can follow a short one only where a true literal has sent its T.",
        having(plain),
        shown_now,
    )
    dummies = len(gadget.instance.jobs) - len(skeleton.parts)
    filling = f", {dummies:,} of them dummies that fill the cliques" if dummies else ""
    whole = f"The whole instance has {len(machines):,} machines and {len(gadget.instance.jobs):,} jobs{filling}"
    show(
        f"{whole}; the target {shown(gadget.target)} is met "
        "only if every ring is turned one way and no machine has two long jobs.",
        having(not base[variable]),
    )

    chosen = assignment_text(gadget, base)
    if satisfying:
        show(f"Formula to schedule: {chosen} satisfies every clause, so its schedule costs exactly the target.", base)
    else:
        show(
            f"Formula to schedule: we know no satisfying assignment, so try {chosen}. "
            f"{verdict(gadget, gadget.to_schedule(base), base)}",
            base,
        )
    read, cost = formula.values(gadget.to_assignment(solved.schedule)), shown(solved.schedule.cost)
    proof = "proves the optimum" if solved.status == "optimal" else "runs out of time with the cost"
    show(
        f"Schedule to formula: a scheduling solver that knows nothing of the formula {proof} {cost}, "
        "with this schedule.",
        read,
        schedule=solved.schedule,
    )
    if solved.objective == gadget.target:
        ending = (
            "That is the target, so each ring is turned one way, "
            f"and the rings spell the satisfying assignment {assignment_text(gadget, read)}."
        )
    elif (solved.lower_bound or 0) > gadget.target:
        ending = (
            "No schedule meets the target, and a satisfying assignment would give one: so the formula is unsatisfiable."
        )
    else:
        ending = "That is above the target but not proved optimal, so it says nothing about the formula."
    show(ending, read, schedule=solved.schedule)
    return picture.board
