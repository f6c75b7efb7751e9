"""The two-speeds method: the network, each path, what the cliques forbid, and the hand-over to Algorithm 1."""

from collections.abc import Collection, Sequence
from itertools import pairwise

import networkx as nx
import numpy as np

from cliquesched.algorithms.paper.flows import SINK, SOURCE, Node, key_of
from cliquesched.algorithms.two_speeds import MadeFaster, Network
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.questions import ChoiceQuestion, Help, Option, Outcome
from cliquesched.drawing.shapes import Pick
from cliquesched.drawing.storyboard import WIDE, Storyboard, Subject
from cliquesched.drawing.typesetting import with_math
from cliquesched.figures.stories.flows.split_picture import TOP, SplitPicture
from cliquesched.figures.stories.story import Choices
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, listed

MAX_JOBS, MAX_MACHINES = 80, 20
CODE = tuple(
    map(
        with_math,
        (
            "Start with all jobs slow: one unit of flow makes one fast.",
            "While a clique owes a fast job, or a path saves something:",
            "  Find a cheapest path from $s$ to $t$.",
            "  Push one unit along it.",
            "Run Algorithm 1 on the fast jobs, and on the slow jobs.",
        ),
    )
)
LEGEND = (
    "The arc below a length counts the fast jobs among those that are at least so long. "
    "Only these arcs have costs, and they rise with the flow. The chart deals out each group's jobs by round robin."
)


def too_large_to_draw(instance: Instance) -> str | None:
    if len(instance.arrays.machine_groups) == 1:
        return "All machines are equally fast, so there is nothing to split."
    if len(instance.jobs) > MAX_JOBS or len(instance.machines) > MAX_MACHINES:
        return f"The picture holds {MAX_JOBS} jobs and {MAX_MACHINES} machines at most."
    return None


class _Story:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.network = instance, Network(instance.arrays)
        self.picture = SplitPicture(instance, self.network)
        height = max(self.picture.height, self.picture.gantt_area.bottom)
        self.board = Storyboard("Two speeds", WIDE, height, CODE, LEGEND, header_height=TOP - 8)
        self.board.parts = {"gantt": "^gantt", "network": ""}
        self.board.picks = {Pick("job", index): job.id for index, job in enumerate(instance.jobs)}
        self.board.put(self.picture.titles())
        self.is_fast = np.zeros(len(instance.jobs), dtype=bool)
        self.schedule = self.picture.dealt(self.is_fast)

    def fit_axis(self, *schedules: Schedule) -> None:
        self.gantt = self.picture.gantt(max(int(schedule.end.max()) for schedule in schedules))

    def names(self, jobs: Collection[int]) -> str:
        return listed((self.instance.jobs[job].id for job in jobs), 5)

    def machines(self, speed: str) -> str:
        return counted(len(getattr(self.network, speed)), f"{speed} machine")

    def show(
        self, caption: str, line: int, path: Sequence[Node] = (), lit: Sequence[Node] = ()
    ) -> None:
        self.board.redraw("network", self.picture.shapes(self.is_fast, path, lit))
        self.board.redraw(
            "gantt", self.gantt(self.schedule, [node.item for node in lit if node.kind == "job"])
        )
        areas = [self.picture.place[node] for node in (*path, *lit) if node.kind == "job"]
        cost = self.picture.cost_text(self.schedule.whole_cost, signed=False)
        facts = {"Fast jobs": f"{self.is_fast.sum()} / {len(self.is_fast)}", "Cost": cost}
        self.board.frame(caption, line, facts, Subject(Area.holding(areas)) if areas else None)

    def introduce(self) -> None:
        network, sizes = self.network, self.instance.arrays.clique_sizes
        self.show(
            f"There are {self.machines('fast')} and {self.machines('slow')}. Cliques cost nothing among equal "
            "machines, so only the split into fast and slow jobs matters. All start slow.",
            1,
        )
        level = min(1, len(network.drops) - 1)
        jobs = np.flatnonzero(network.level_of <= level).tolist()
        self.show(
            with_math(
                "On $g$ equal machines, the $r$-th longest job is paid $r/g$ times, rounded up. "
            )
            + f"So the cost depends only on counts: the arc below {self.picture.length_text(level)} counts the fast "
            f"ones among {self.names(jobs)}.",
            1,
            lit=[network.chain[level], *_job_nodes(jobs)],
        )
        clique = int(sizes.argmax())
        fewest, most = network.fewest[clique], network.most[clique]
        self.show(
            f"{self.instance.clique_names[clique]} has {counted(sizes[clique], 'job')}, each on a machine of its own. "
            f"With {self.machines('fast')} and {self.machines('slow')}, "
            f"{f'from {fewest} to' if fewest < most else 'exactly'} {most} of them can be fast, "
            "and its arc allows just that.",
            1,
            lit=[Node("clique", item=clique)],
        )

    def play(self, number: int, step: MadeFaster) -> None:
        graph, text = self.network.residual(self.is_fast), self.picture.cost_text
        self.board.ask(self._question(graph, step))
        jobs = [node.item for node in step.nodes if node.kind == "job"]
        terms = [text(cost) for arc in pairwise(step.nodes) if (cost := graph.edges[arc]["weight"])]
        total = text(step.cost)
        if 1 < len(terms) < 9:
            total = f"{' '.join([terms[0].lstrip('+'), *(f'{term[0]} {term[1:]}' for term in terms[1:])])} = {total}"
        clique = self.instance.clique_names[step.nodes[1].item]
        why = f"{clique} has too many slow jobs, so it owes a fast one. " if step.is_owed else ""
        undoing = (
            f", and goes back through {self.names(jobs[1::2])} (dashed red)" if jobs[1:] else ""
        )
        among = " from such a clique" * step.is_owed
        self.show(
            f"{why}Cheapest path {number}{among} starts with {self.names(jobs[:1])}{undoing}. It costs {total}.",
            3,
            step.nodes,
        )
        self.is_fast, self.schedule = step.is_fast, self.picture.dealt(step.is_fast)
        instead = f", and {self.names(jobs[1::2])} slow again" if jobs[1:] else ""
        cost = text(self.schedule.whole_cost, signed=False)
        self.show(
            f"Push one unit: it makes {self.names(jobs[::2])} fast{instead}. The split now costs {cost}.",
            4,
            lit=_job_nodes(jobs),
        )

    def _cheapest_from(self, graph: nx.DiGraph) -> dict[Node, int]:
        return nx.single_source_bellman_ford_path_length(graph.reverse(copy=False), SINK)

    def _question(self, graph: nx.DiGraph, step: MadeFaster) -> ChoiceQuestion:
        text, distance, options = self.picture.cost_text, self._cheapest_from(graph), []
        outcomes = {"": Outcome(False, "Click a slow job in the network.", is_whole=False)}
        for job in np.flatnonzero(~self.is_fast).tolist():
            (clique, node), _ = self.network.job_arcs(job)
            name, keys = self.instance.clique_names[clique.item], [key_of(node)]
            options.append(Option(str(job), self.instance.jobs[job].id, keys))
            if not graph.has_edge(SOURCE, clique):
                why = (
                    "owes no fast job, and another clique does"
                    if step.is_owed
                    else "has a job on each fast machine"
                )
                outcomes[str(job)] = Outcome(False, f"{name} {why}.", keys)
            else:
                is_best = distance[node] == step.cost
                verdict = "none costs less" if is_best else "another costs less"
                outcomes[str(job)] = Outcome(
                    is_best, f"Its cheapest path costs {text(distance[node])}; {verdict}.", keys
                )
        best = str(step.nodes[2].item)
        return ChoiceQuestion(
            prompt="With which slow job does a cheapest path start? Click it in the network.",
            hint=Help(
                "Cliques below their allowed range go first. Add up the next costs from a job's length down to t."
            ),
            solution=Help(outcomes[best].reason, {"job": best}),
            fields={"job": options},
            outcomes=outcomes,
        )

    def explain_the_end(self) -> None:
        """With the slow job that loses most by its clique's limit."""
        network, arrays, text = self.network, self.instance.arrays, self.picture.cost_text
        graph, counts = network.residual(self.is_fast), network.counts(self.is_fast)
        distance = self._cheapest_from(graph)
        if SOURCE in distance:
            self.show(
                f"The next path would cost {text(distance[SOURCE])} and save nothing, so this split is optimal.",
                2,
            )
        else:
            self.show(
                "Every clique has as many fast jobs as it may, so no path is left and this split is optimal.",
                2,
            )
        savings = {
            job: sum(
                network.unit_cost(level, counts[level] + 1)
                for level in range(network.level_of[job], len(counts))
            )
            for job in np.flatnonzero(~self.is_fast).tolist()
        }
        if min(savings.values(), default=0) < 0:
            job = min(savings, key=savings.__getitem__)
            clique = int(arrays.clique[job])
            self.show(
                f"Making {self.names([job])} fast would save {text(-savings[job], signed=False)}. But "
                f"{self.instance.clique_names[clique]} already has a job for each fast machine, so its arc is full: "
                f"the clique forces {self.names([job])} onto a slow one.",
                2,
                lit=[Node("clique", item=clique), *_job_nodes([job])],
            )

    def hand_over(self, answer: Schedule) -> None:
        self.show(
            "Each group is now an instance on identical machines, in which no clique has more jobs than machines. "
            "Algorithm 1 starts from round robin, as shown.",
            5,
        )
        for speed, jobs in (("fast", self.is_fast), ("slow", ~self.is_fast)):
            before = self.schedule
            self.schedule = Schedule.from_assignment(
                self.instance, np.where(jobs, answer.machine_of, before.machine_of)
            )
            moved = np.flatnonzero(self.schedule.machine_of != before.machine_of).tolist()
            done = (
                f"moves {self.names(moved)} inside the layers, at no cost"
                if moved
                else "has nothing to exchange"
            )
            ending = "No clash is left, and the schedule is optimal." if speed == "slow" else ""
            self.show(
                f"On the {self.machines(speed)}, Algorithm 1 {done}. {ending}".strip(),
                5,
                lit=_job_nodes(moved),
            )


def _job_nodes(jobs: Sequence[int]) -> list[Node]:
    return [Node("job", item=job) for job in jobs]


def two_speeds_story(run: Result, choices: Choices) -> Storyboard:
    story, steps = _Story(run.schedule.instance), steps_of_kind(run.steps, MadeFaster)
    story.fit_axis(story.schedule, *(story.picture.dealt(step.is_fast) for step in steps))
    story.introduce()
    for number, step in enumerate(steps, start=1):
        story.play(number, step)
    story.fit_axis(story.schedule, run.schedule)
    story.explain_the_end()
    story.hand_over(run.schedule)
    return story.board
