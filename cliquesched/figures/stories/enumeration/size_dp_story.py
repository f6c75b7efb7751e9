"""Algorithm 4 clique by clique: the states, what is trimmed, and the path back from the optimum."""

from collections.abc import Sequence

from cliquesched.algorithms.paper.size_dp import STATES_RECORDED, Level, State
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Shapes, box, heading, label, line, styles_where
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard, Subject
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import SMALL, InstanceNames, text_width
from cliquesched.drawing.theme import clique_paints
from cliquesched.exercises.states import machine_texts
from cliquesched.figures.stories.exercises.predictions import state_question
from cliquesched.figures.stories.gantt_scene import LANE_HEIGHT, GanttScene
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Step
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, listed

MAX_CLIQUES = 16
START_WIDTH, NARROWEST_COLUMN, TOP, PITCH = 50, 126, 88, 28
CODE = (
    "Start from one state: all machines empty.",
    "For each clique:",
    "  Add its jobs to every state in every way.",
    "  Trim: of equal states keep one.",
    "  Cut states that cannot beat a known schedule (our addition).",
    "Take the cheapest final state.",
    "Trace it back to place the jobs.",
)
LEGEND = (
    "A state lists the job sizes on each machine, with | between machines, and → its cost. "
    "×2 marks one that was made twice. Each column shows at most 8 of the states kept."
)


def too_large_to_draw(instance: Instance) -> str | None:
    return (
        f"The picture holds {MAX_CLIQUES} cliques at most."
        if instance.arrays.b > MAX_CLIQUES
        else None
    )


class _Story:
    def __init__(self, schedule: Schedule, levels: Sequence[Level]) -> None:
        self.instance, self.levels, self.paints = (
            schedule.instance,
            levels,
            clique_paints(schedule.instance),
        )
        self.column = max(NARROWEST_COLUMN, (BESIDE_CODE - START_WIDTH) / len(levels))
        names, lanes_height = (
            InstanceNames(self.instance),
            max(96, LANE_HEIGHT * self.instance.arrays.m),
        )
        gantt = Area(0, TOP + PITCH * STATES_RECORDED + 6, BESIDE_CODE, 46 + lanes_height)
        self.gantt = GanttScene(self.instance, names, gantt.inset(top=24), int(schedule.end.max()))
        self.gantt_area = gantt
        width = START_WIDTH + self.column * len(levels)
        self.board = Storyboard(
            "Algorithm 4: dynamic programming",
            width,
            gantt.bottom,
            CODE,
            LEGEND,
            window_width=BESIDE_CODE,
        )
        self.board.parts = {"gantt": "^gantt", "states": ""}
        self.start = Area(0, TOP + 2, START_WIDTH, PITCH - 6)
        self.board.put(self.gantt.axes() | {"gantt": heading(gantt, "The schedule, traced back")})
        self.board.put({"start": box(self.start, "empty")})
        for level in levels:
            area, text = (
                self.place(level.clique, 0)._replace(y=2),
                ("+ ", names.cliques[level.clique]),
            )
            self.board.put(
                {
                    f"clique:{level.clique}": box(
                        area, text, self.paints[level.clique], radius=12, unread=True
                    )
                }
            )
            rows = range(len(level.states))
            places = {f"state:{level.clique}:{row}": self.place(level.clique, row) for row in rows}
            self.board.put({key: box(place, styles=[Style.GHOST]) for key, place in places.items()})

    def place(self, clique: int, row: int) -> Area:
        width = min(230, self.column * 0.82)
        return Area(
            START_WIDTH + (clique + 1) * self.column - width - 2,
            TOP + 2 + row * PITCH,
            width,
            PITCH - 6,
        )

    def subject(self, level: Level) -> Subject:
        return Subject(
            self.place(level.clique, 0).inset(
                left=-40, top=-TOP, bottom=-PITCH * (STATES_RECORDED - 1)
            )
        )

    def panel(self, level: Level) -> Area:
        """The Gantt chart's place, under the column of the level before."""
        right = self.place(level.clique - 1, 0).right + 16
        return self.gantt_area._replace(x=max(0, min(self.board.width, right) - BESIDE_CODE))

    def state_name(self, clique: int, row: int) -> str:
        return (
            "the empty state"
            if clique < 0
            else f"state {row + 1} after {self.instance.clique_names[clique]}"
        )

    def _texts(self, state: State) -> tuple[str, str, str]:
        """The whole state, its cost alone, and its tip."""
        arrays = self.instance.arrays
        sizes = machine_texts(self.instance, state.sizes)
        cost = shown(arrays.real_cost(state.cost))
        by_machine = [
            f"{name}: {one}" for name, one in zip(self.instance.machines, sizes, strict=True)
        ]
        tip = "\n".join([*by_machine, f"cost {cost}, made in {counted(state.copies, 'way')}"])
        return f"{' | '.join(sizes)} → {cost}", cost, tip

    def draw_level(self, level: Level, tracing: bool = False) -> None:
        shapes, texts = Shapes(), [self._texts(state) for state in level.states]
        roomy = all(
            text_width(whole, SMALL + 1) < self.place(0, 0).width - 4 for whole, _, _ in texts
        )
        before = self.levels[level.clique - 1].states if level.clique else ()
        for row, (state, (whole, cost, tip)) in enumerate(zip(level.states, texts, strict=True)):
            tip = f"{self.state_name(level.clique, row)}\n{tip}"
            area, key, traced = (
                self.place(level.clique, row),
                f"state:{level.clique}:{row}",
                tracing and state.on_path,
            )
            shapes[key] = box(
                area, whole if roomy else cost, tip=tip, styles=styles_where(lit=traced)
            )
            for parent in state.parents:
                tail = self.place(level.clique - 1, parent) if before else self.start
                on_path = traced and (not before or before[parent].on_path)
                styles = styles_where(accent=on_path, faint=tracing and not on_path)
                ends = (tail.right, tail.centre[1]), (area.x, area.centre[1])
                way = f"{self.state_name(level.clique - 1, parent)} → {self.state_name(level.clique, row)}"
                shapes[f"{key}:{parent}"] = line(
                    *ends, styles=styles, tip=way + ", traced back" * on_path
                )
        self.board.redraw(f"level:{level.clique}", shapes)

    def repeats(self, level: Level) -> Shapes:
        """A tag on each state that was made in several ways."""
        shapes: Shapes = {}
        for row, state in enumerate(level.states):
            if state.copies > 1:
                area = self.place(level.clique, row)
                tag, name = (
                    area._replace(x=area.x - 29, width=28),
                    self.state_name(level.clique, row),
                )
                tip = f"{name} is made in {state.copies:,} ways; one copy is enough"
                shapes[f"repeats:{row}"] = box(
                    tag, f"×{state.copies}", styles=[Style.FAILS], tip=tip
                )
        return shapes

    def count(self, level: Level, row: int, text: str) -> None:
        place = self.place(level.clique, 0)
        at, room = (place.centre[0], 39 + 17 * row), place.width + 4
        tip = f"After {self.instance.clique_names[level.clique]}: {text}"
        self.board.put(
            {
                f"count:{level.clique}:{row}": label(
                    at, text, room=room, styles=[Style.SOFT], tip=tip
                )
            }
        )


def size_dp_story(schedule: Schedule, steps: Sequence[Step]) -> Storyboard:
    levels = [step for step in steps if isinstance(step, Level)]
    story, instance = _Story(schedule, levels), schedule.instance
    board, states, trimmed = story.board, 1, 0

    def frame(caption: str, code_line: int) -> None:
        board.frame(
            caption,
            code_line,
            {"States": f"{states:,}", "Trimmed so far": f"{trimmed:,}"},
            story.subject(level),
        )

    for level in levels:
        if level.clique:
            parent = next(state.sizes for state in levels[level.clique - 1].states if state.on_path)
            board.ask(state_question(instance, parent, level, story.panel(level)))
        name = instance.clique_names[level.clique]
        before, states = states, level.made
        story.draw_level(level)
        board.redraw("repeats", story.repeats(level))
        story.count(level, 0, f"{level.made:,} made")
        onto = counted(before, "state") if level.clique else "the empty machines"
        frame(
            f"Adding {name} to {onto}, in {counted(level.made // before, 'different way')}, "
            f"makes {counted(states, 'state')}.",
            3,
        )
        states, trimmed = level.kept, trimmed + level.trimmed
        board.redraw("repeats", {})
        story.count(
            level,
            1,
            f"{level.trimmed:,} trimmed" + (f", {level.cut:,} cut" if story.column > 220 else ""),
        )
        story.count(level, 2, f"{level.kept:,} kept")
        cut = f", {level.cut:,} more cannot beat a known schedule" if level.cut else ""
        frame(
            f"Trimming drops {counted(level.trimmed, 'repeated state')}{cut}, "
            f"and {counted(level.kept, 'stays', 'stay')}.",
            5 if level.cut else 4,
        )
    for level in reversed(levels):
        story.draw_level(level, tracing=True)
        for machine in range(instance.arrays.m):
            jobs = schedule.job[
                (schedule.machine == machine)
                & (instance.arrays.clique[schedule.job] >= level.clique)
            ]
            board.put(story.gantt.bars(machine, jobs.tolist()))
        moves = listed(
            (
                f"{instance.jobs[job].id} on {instance.machines[machine]}"
                for job, machine in level.placements
            ),
            6,
        )
        if level is levels[-1]:
            frame(
                f"The cheapest final state costs {shown(schedule.cost)}, the optimum; its last step put {moves}.",
                6,
            )
        else:
            frame(f"One step further back, the path put {moves}.", 7)
    return board
