"""Show a recorded run of the paper's Algorithm 4, clique by clique.

The algorithm (`algorithms/paper/size_dp.py`) is a dynamic program whose states give the processing
times on each machine. Each clique gets two frames: one adds it to every state in every way, and
the next drops the duplicates and the states that cannot beat a known schedule. Then the story
traces the cheapest final state back, and fills the Gantt chart with one clique in each frame.
"""

from collections.abc import Sequence

from cliquesched.algorithms.paper.size_dp import Level
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard, Subject
from cliquesched.figures.stories.enumeration.size_dp_picture import SizeDpPicture
from cliquesched.figures.stories.exercises.predictions import build_state_question
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Step, steps_of_kind
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, listed

MAX_CLIQUES = 16
# Only a wider column has room to count the cut states beside the trimmed ones.
COLUMN_WIDTH_FOR_CUT_COUNT = 220

CODE = (
    "Start from one state: all machines empty.",
    "For each clique:",
    "  Add its jobs to every state in every way.",
    "  Trim: of equal states keep one.",
    "  Cut states that cannot beat a known schedule (our addition).",
    "Take the cheapest final state.",
    "Trace it back to place the jobs.",
)
# These are line numbers in CODE, counted from 1.
ADD_LINE = 3
TRIM_LINE = 4
CUT_LINE = 5
CHEAPEST_LINE = 6
TRACE_LINE = 7

LEGEND = (
    "A state lists the job sizes on each machine, with | between machines, and → its cost. "
    "×2 marks one that was made twice. Each column shows at most 8 of the states kept."
)


def too_large_to_draw(instance: Instance) -> str | None:
    """Return why the instance cannot be drawn, or None if it can."""
    if instance.arrays.b > MAX_CLIQUES:
        return f"The picture holds {MAX_CLIQUES} cliques at most."
    return None


def draw_size_dp_story(schedule: Schedule, steps: Sequence[Step]) -> Storyboard:
    """Return the frames of a complete run, which found `schedule`."""
    levels = steps_of_kind(steps, Level)
    story = _SizeDpStory(schedule, levels)
    for level in levels:
        if level.clique > 0:
            story.ask_about(level)
        story.show_addition(level)
        story.show_trimming(level)
    for level in reversed(levels):
        story.show_traceback(level)
    return story.board


class _SizeDpStory:
    """Each `show_` method adds one frame to `board`."""

    def __init__(self, schedule: Schedule, levels: Sequence[Level]) -> None:
        self.schedule = schedule
        self.instance = schedule.instance
        self.levels = levels
        self.picture = SizeDpPicture(self.instance, levels, horizon=int(schedule.end.max()))
        self.state_count = 1
        self.trimmed_count = 0
        self.board = Storyboard(
            "Algorithm 4: dynamic programming",
            self.picture.width,
            self.picture.gantt_area.bottom,
            CODE,
            LEGEND,
            window_width=BESIDE_CODE,
            parts={"gantt": "^gantt", "states": ""},
        )
        self.board.put(self.picture.draw_background())

    def ask_about(self, level: Level) -> None:
        """Attach a question about this level to the previous frame.

        The question starts from the previous level's state on the path to the optimum.
        """
        previous_states = self.levels[level.clique - 1].states
        parent = next(state for state in previous_states if state.on_path)
        area = self.picture.question_area(level)
        self.board.ask(build_state_question(self.instance, parent.sizes, level, area))

    def show_addition(self, level: Level) -> None:
        picture = self.picture
        self.board.redraw(f"level:{level.clique}", picture.draw_level(level))
        self.board.redraw("repeats", picture.draw_duplicate_badges(level))
        self.board.put(picture.draw_count(level, 0, f"{level.made:,} made"))

        name = self.instance.clique_names[level.clique]
        parents = counted(self.state_count, "state") if level.clique > 0 else "the empty machines"
        ways = counted(level.made // self.state_count, "different way")
        caption = f"Adding {name} to {parents}, in {ways}, makes {counted(level.made, 'state')}."
        self.state_count = level.made
        self._end_frame(caption, ADD_LINE, level)

    def show_trimming(self, level: Level) -> None:
        picture = self.picture
        self.state_count = level.kept
        self.trimmed_count += level.trimmed
        dropped = f"{level.trimmed:,} trimmed"
        if picture.column_width > COLUMN_WIDTH_FOR_CUT_COUNT:
            dropped += f", {level.cut:,} cut"
        self.board.redraw("repeats", {})
        self.board.put(picture.draw_count(level, 1, dropped))
        self.board.put(picture.draw_count(level, 2, f"{level.kept:,} kept"))

        caption = f"Trimming drops {counted(level.trimmed, 'repeated state')}"
        if level.cut:
            caption += f", {level.cut:,} more cannot beat a known schedule"
        caption += f", and {counted(level.kept, 'stays', 'stay')}."
        self._end_frame(caption, CUT_LINE if level.cut else TRIM_LINE, level)

    def show_traceback(self, level: Level) -> None:
        """Mark the path through a level, and draw the jobs of its clique and all later ones."""
        instance = self.instance
        schedule = self.schedule
        self.board.redraw(f"level:{level.clique}", self.picture.draw_level(level, tracing=True))
        is_traced = instance.arrays.clique[schedule.job] >= level.clique
        for machine in range(instance.arrays.m):
            jobs = schedule.job[is_traced & (schedule.machine == machine)]
            self.board.put(self.picture.gantt.bars(machine, jobs.tolist()))

        phrases = [
            f"{instance.jobs[job].id} on {instance.machines[machine]}"
            for job, machine in level.placements
        ]
        placements = listed(phrases, 6)
        if level is self.levels[-1]:
            caption = (
                f"The cheapest final state costs {format_number(schedule.cost)}, the optimum; "
                f"its last step put {placements}."
            )
            self._end_frame(caption, CHEAPEST_LINE, level)
        else:
            self._end_frame(f"One step further back, the path put {placements}.", TRACE_LINE, level)

    def _end_frame(self, caption: str, code_line: int, level: Level) -> None:
        facts = {"States": f"{self.state_count:,}", "Trimmed so far": f"{self.trimmed_count:,}"}
        self.board.frame(caption, code_line, facts, Subject(self.picture.column_area(level)))
