"""Show a recorded run of our own algorithm for machines of two speeds.

Cliques cost nothing on identical machines, so only the *split* of the jobs into fast and slow ones
matters. The algorithm (`algorithms/two_speeds.py`) starts with all jobs slow, and each augmenting
path makes one more job fast. The story has four parts:

1. Three frames introduce the network.
2. Each path is found, and then applied.
3. The story says why the split is optimal, and what a clique forbids.
4. Algorithm 1 removes the clashes on the fast machines, and then on the slow ones.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import networkx as nx
import numpy as np

from cliquesched.algorithms.paper.flows import SINK, SOURCE, Node, make_picture_key
from cliquesched.algorithms.two_speeds import MadeFaster, Network
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.questions import ChoiceQuestion, Help, Option, Outcome
from cliquesched.drawing.shapes import Pick
from cliquesched.drawing.storyboard import WIDE, Storyboard, Subject
from cliquesched.drawing.typesetting import mark_formulas
from cliquesched.figures.stories.flows.flow_layout import HEADER_HEIGHT
from cliquesched.figures.stories.flows.split_picture import SplitPicture
from cliquesched.figures.stories.story import Choices
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, listed

MAX_JOBS = 80
MAX_MACHINES = 20
# A caption spells out the cost of a path as a sum of at most this many terms.
MAX_TERMS = 8

CODE = (
    "Start with all jobs slow: one unit of flow makes one fast.",
    "While a clique owes a fast job, or a path saves something:",
    mark_formulas("  Find a cheapest path from $s$ to $t$."),
    "  Push one unit along it.",
    "Run Algorithm 1 on the fast jobs, and on the slow jobs.",
)
# These are line numbers in CODE, counted from 1.
START_LINE = 1
LOOP_LINE = 2
FIND_LINE = 3
PUSH_LINE = 4
ALGORITHM_1_LINE = 5

LEGEND = (
    "The arc below a length counts the fast jobs among those that are at least so long. "
    "Only these arcs have costs, and they rise with the flow. "
    "The chart deals out each group's jobs by round robin."
)


def too_large_to_draw(instance: Instance) -> str | None:
    """Return why the instance cannot be drawn, or None. It must have two different speeds."""
    if len(instance.arrays.machine_groups) == 1:
        return "All machines are equally fast, so there is nothing to split."
    if len(instance.jobs) > MAX_JOBS or len(instance.machines) > MAX_MACHINES:
        return f"The picture holds {MAX_JOBS} jobs and {MAX_MACHINES} machines at most."
    return None


def draw_two_speeds_story(run: Result, choices: Choices) -> Storyboard:
    """Return the frames of a recorded run. This story offers no choices."""
    steps = steps_of_kind(run.steps, MadeFaster)
    story = _TwoSpeedsStory(run.schedule.instance, steps)
    story.show_introduction()
    for number, step in enumerate(steps, start=1):
        story.show_path(number, step)
        story.show_push(step)
    story.rescale_gantt(run.schedule)
    story.show_optimality()
    story.show_forced_job()
    story.show_algorithm_1(run.schedule)
    return story.board


def _job_nodes(jobs: Iterable[int]) -> list[Node]:
    return [Node("job", item=job) for job in jobs]


def _jobs_on_path(step: MadeFaster) -> tuple[list[int], list[int]]:
    """Return the jobs that a path makes fast, and those that it makes slow. The two alternate."""
    jobs = [node.item for node in step.nodes if node.kind == "job"]
    return jobs[::2], jobs[1::2]


def _distances_to_sink(residual: nx.DiGraph) -> dict[Node, int]:
    """Return the cost of a cheapest path to t from each node that has such a path."""
    return nx.single_source_bellman_ford_path_length(residual.reverse(copy=False), SINK)


def _makespan(schedules: Iterable[Schedule]) -> int:
    """Return the latest completion time in any of the schedules."""
    return max(int(schedule.end.max()) for schedule in schedules)


class _TwoSpeedsStory:
    """This class holds the current split and schedule. Its `show_` methods add frames."""

    def __init__(self, instance: Instance, steps: Sequence[MadeFaster]) -> None:
        self.instance = instance
        self.network = Network(instance.arrays)
        self.picture = SplitPicture(instance, self.network)
        self.fast_machines_text = counted(len(self.network.fast), "fast machine")
        self.slow_machines_text = counted(len(self.network.slow), "slow machine")
        self.is_fast = np.zeros(len(instance.jobs), dtype=bool)
        self.schedule = self._deal_round_robin(self.is_fast)
        later_schedules = [self._deal_round_robin(step.is_fast) for step in steps]
        self.gantt = self.picture.gantt_scene(_makespan([self.schedule, *later_schedules]))
        self.board = Storyboard(
            "Two speeds",
            WIDE,
            max(self.picture.height, self.picture.gantt_area.bottom),
            CODE,
            LEGEND,
            picks={Pick("job", index): job.id for index, job in enumerate(instance.jobs)},
            header_height=HEADER_HEIGHT,
            parts={"gantt": "^gantt", "network": ""},
        )
        self.board.put(self.picture.draw_titles())

    def rescale_gantt(self, final: Schedule) -> None:
        """Fit the time axis to the current and the final schedule alone."""
        self.gantt = self.picture.gantt_scene(_makespan([self.schedule, final]))

    def show_introduction(self) -> None:
        """Explain the split, then an arc of the chain, and then the arc of the largest clique."""
        network = self.network
        machines = f"{self.fast_machines_text} and {self.slow_machines_text}"
        caption = (
            f"There are {machines}. Cliques cost nothing among equal machines, "
            "so only the split into fast and slow jobs matters. All start slow."
        )
        self._add_frame(caption, START_LINE)

        # The second level is the first whose arc counts jobs of more than one processing time.
        level = min(1, len(network.drops) - 1)
        jobs = np.flatnonzero(network.level_of <= level).tolist()
        rule = mark_formulas(
            "On $g$ equal machines, the $r$-th longest job is paid $r/g$ times, rounded up."
        )
        caption = (
            f"{rule} So the cost depends only on counts: the arc below "
            f"{self.picture.level_text(level)} counts the fast ones among {self._list_jobs(jobs)}."
        )
        self._add_frame(caption, START_LINE, highlighted=[network.chain[level], *_job_nodes(jobs)])

        sizes = self.instance.arrays.clique_sizes
        clique = int(sizes.argmax())
        lower_bound = network.fewest[clique]
        upper_bound = network.most[clique]
        allowed = f"exactly {upper_bound}"
        if lower_bound < upper_bound:
            allowed = f"from {lower_bound} to {upper_bound}"
        caption = (
            f"{self.instance.clique_names[clique]} has {counted(sizes[clique], 'job')}, each on a "
            f"machine of its own. With {machines}, {allowed} of them can be fast, "
            "and its arc allows just that."
        )
        self._add_frame(caption, START_LINE, highlighted=[Node("clique", item=clique)])

    def show_path(self, number: int, step: MadeFaster) -> None:
        """Ask for the next path in the previous frame, and then mark it in the network."""
        residual = self.network.residual(self.is_fast)
        self.board.ask(self._make_question(residual, step))
        made_fast, made_slow = _jobs_on_path(step)
        caption = f"Cheapest path {number}"
        if step.is_forced:
            # A path runs from s to a clique first.
            clique = self.instance.clique_names[step.nodes[1].item]
            reason = f"{clique} has too many slow jobs, so it owes a fast one."
            caption = f"{reason} {caption} from such a clique"
        caption += f" starts with {self._list_jobs(made_fast[:1])}"
        if made_slow:
            caption += f", and goes back through {self._list_jobs(made_slow)} (dashed red)"
        caption += f". It costs {self._path_cost_text(residual, step)}."
        self._add_frame(caption, FIND_LINE, path=step.nodes)

    def show_push(self, step: MadeFaster) -> None:
        self.is_fast = step.is_fast
        self.schedule = self._deal_round_robin(step.is_fast)
        made_fast, made_slow = _jobs_on_path(step)
        caption = f"Push one unit: it makes {self._list_jobs(made_fast)} fast"
        if made_slow:
            caption += f", and {self._list_jobs(made_slow)} slow again"
        caption += f". The split now costs {self.picture.cost_text(self.schedule.scaled_cost)}."
        self._add_frame(caption, PUSH_LINE, highlighted=_job_nodes(made_fast + made_slow))

    def show_optimality(self) -> None:
        """Say why the algorithm stops: the next path saves nothing, or there is none."""
        distances = _distances_to_sink(self.network.residual(self.is_fast))
        if SOURCE in distances:
            cost = self.picture.signed_cost_text(distances[SOURCE])
            caption = f"The next path would cost {cost} and save nothing, so this split is optimal."
        else:
            caption = (
                "Every clique has as many fast jobs as it may, "
                "so no path is left and this split is optimal."
            )
        self._add_frame(caption, LOOP_LINE)

    def show_forced_job(self) -> None:
        """Point out the slow job that would save most if its clique let it be fast, if any."""
        counts = self.network.counts(self.is_fast)
        next_costs = [
            self.network.unit_cost(level, count + 1) for level, count in enumerate(counts)
        ]
        # The unit of a job passes through the arcs below its own level and all shorter ones.
        savings = {
            job: -sum(next_costs[self.network.level_of[job] :])
            for job in np.flatnonzero(~self.is_fast).tolist()
        }
        if max(savings.values(), default=0) <= 0:
            return
        job = max(savings, key=savings.__getitem__)
        clique = int(self.instance.arrays.clique[job])
        name = self._list_jobs([job])
        caption = (
            f"Making {name} fast would save {self.picture.cost_text(savings[job])}. "
            f"But {self.instance.clique_names[clique]} already has a job for each fast machine, "
            f"so its arc is full: the clique forces {name} onto a slow one."
        )
        highlighted = [Node("clique", item=clique), Node("job", item=job)]
        self._add_frame(caption, LOOP_LINE, highlighted=highlighted)

    def show_algorithm_1(self, final: Schedule) -> None:
        """Move the fast jobs, and then the slow ones, to their machines in the final schedule."""
        caption = (
            "Each group is now an instance on identical machines, in which no clique has more "
            "jobs than machines. Algorithm 1 starts from round robin, as shown."
        )
        self._add_frame(caption, ALGORITHM_1_LINE)

        moved = self._move_jobs(self.is_fast, final)
        caption = self._describe_repair(self.fast_machines_text, moved)
        self._add_frame(caption, ALGORITHM_1_LINE, highlighted=_job_nodes(moved))

        moved = self._move_jobs(~self.is_fast, final)
        caption = self._describe_repair(self.slow_machines_text, moved)
        caption += " No clash is left, and the schedule is optimal."
        self._add_frame(caption, ALGORITHM_1_LINE, highlighted=_job_nodes(moved))

    def _move_jobs(self, is_selected: Array, final: Schedule) -> list[int]:
        """Give the selected jobs their final machines, and return those whose machine changes."""
        before = self.schedule.machine_of
        after = np.where(is_selected, final.machine_of, before)
        self.schedule = Schedule.from_assignment(self.instance, after)
        return np.flatnonzero(after != before).tolist()

    def _describe_repair(self, machines: str, moved: list[int]) -> str:
        opening = f"On the {machines}, Algorithm 1"
        if not moved:
            return f"{opening} has nothing to exchange."
        return f"{opening} moves {self._list_jobs(moved)} inside the layers, at no cost."

    def _deal_round_robin(self, is_fast: Array) -> Schedule:
        """Deal the fast jobs to the fast machines and the slow to the slow, longest first.

        The schedule has the cost of the split, but it may have clashes.
        """
        arrays = self.instance.arrays
        longest_first = np.argsort(-arrays.shortest, kind="stable")
        fast_jobs = longest_first[is_fast[longest_first]]
        slow_jobs = longest_first[~is_fast[longest_first]]
        machine_of = np.empty(arrays.n, dtype=np.int64)
        machine_of[fast_jobs] = np.resize(self.network.fast, len(fast_jobs))
        machine_of[slow_jobs] = np.resize(self.network.slow, len(slow_jobs))
        return Schedule.from_assignment(self.instance, machine_of)

    def _add_frame(
        self,
        caption: str,
        code_line: int,
        path: Sequence[Node] = (),
        highlighted: Sequence[Node] = (),
    ) -> None:
        """Draw the current state, and bring the jobs that are marked in it into view."""
        picture = self.picture
        highlighted_jobs = [node.item for node in highlighted if node.kind == "job"]
        self.board.redraw("network", picture.draw_network(self.is_fast, path, highlighted))
        self.board.redraw("gantt", picture.draw_gantt(self.gantt, self.schedule, highlighted_jobs))
        areas = [picture.areas[node] for node in (*path, *highlighted) if node.kind == "job"]
        subject = Subject(Area.holding(areas)) if areas else None
        facts = {
            "Fast jobs": f"{self.is_fast.sum()} / {len(self.is_fast)}",
            "Cost": picture.cost_text(self.schedule.scaled_cost),
        }
        self.board.frame(caption, code_line, facts, subject)

    def _list_jobs(self, jobs: Iterable[int]) -> str:
        return listed((self.instance.jobs[job].id for job in jobs), 5)

    def _path_cost_text(self, residual: nx.DiGraph, step: MadeFaster) -> str:
        """Return a path's cost, as a sum such as "2 − 5 = −3" if it has a few terms."""
        arc_costs = [residual.edges[arc]["weight"] for arc in pairwise(step.nodes)]
        terms = [cost for cost in arc_costs if cost]
        total = self.picture.signed_cost_text(step.cost)
        if not 2 <= len(terms) <= MAX_TERMS:
            return total
        expression = self.picture.signed_cost_text(terms[0]).removeprefix("+")
        for term in terms[1:]:
            sign = "+" if term > 0 else "−"
            expression += f" {sign} {self.picture.cost_text(abs(term))}"
        return f"{expression} = {total}"

    def _make_question(self, residual: nx.DiGraph, step: MadeFaster) -> ChoiceQuestion:
        """Ask with which slow job a cheapest path starts. There may be several right answers."""
        distances = _distances_to_sink(residual)
        options = []
        outcomes = {"": Outcome(False, "Click a slow job in the network.", is_whole=False)}
        for job in np.flatnonzero(~self.is_fast).tolist():
            keys = [make_picture_key(Node("job", item=job))]
            options.append(Option(str(job), self.instance.jobs[job].id, keys))
            outcomes[str(job)] = self._judge_first_job(job, residual, distances, step)
        # A path begins with s, a clique and a job.
        answer = str(step.nodes[2].item)
        hint = (
            "Cliques below their allowed range go first. "
            "Add up the next costs from a job's length down to t."
        )
        return ChoiceQuestion(
            prompt="With which slow job does a cheapest path start? Click it in the network.",
            hint=Help(hint),
            solution=Help(outcomes[answer].reason, {"job": answer}),
            fields={"job": options},
            outcomes=outcomes,
        )

    def _judge_first_job(
        self, job: int, residual: nx.DiGraph, distances: dict[Node, int], step: MadeFaster
    ) -> Outcome:
        """Return the feedback for a user who answers that a cheapest path starts with `job`."""
        node = Node("job", item=job)
        keys = [make_picture_key(node)]
        clique = int(self.instance.arrays.clique[job])
        if not residual.has_edge(SOURCE, Node("clique", item=clique)):
            name = self.instance.clique_names[clique]
            if step.is_forced:
                return Outcome(False, f"{name} owes no fast job, and another clique does.", keys)
            return Outcome(False, f"{name} has a job on each fast machine.", keys)
        is_cheapest = distances[node] == step.cost
        cost = self.picture.signed_cost_text(distances[node])
        verdict = "none costs less" if is_cheapest else "another costs less"
        return Outcome(is_cheapest, f"Its cheapest path costs {cost}; {verdict}.", keys)
