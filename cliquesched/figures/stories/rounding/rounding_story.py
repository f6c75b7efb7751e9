"""`convex-rounding` step by step: the shares, a clique's mixture, the cliques being fixed, and the chain."""

import math
from collections.abc import Sequence
from itertools import islice, product

import numpy as np

from cliquesched.algorithms.convex_rounding import Fixed, Placement, Relaxed
from cliquesched.algorithms.solve import solve
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Pick, Shapes, box, heading, label, line, linked, styles_where
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard, Subject
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames
from cliquesched.drawing.theme import BLUE, GREEN, GREY, ORANGE, Paint, clique_paints
from cliquesched.drawing.typesetting import with_math
from cliquesched.figures.stories.gantt_scene import (
    AXIS_HEIGHT,
    LANE_HEIGHT,
    GanttScene,
    name_margin,
)
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.wording import OURS, counted

MAX_JOBS, MAX_MACHINES, PLACEMENTS_SHOWN = 60, 8, 4
SECONDS_FOR_THE_OPTIMUM = 1
ROW, CLIQUE_GAP, TABLE_WIDTH = 22, 6, 410
TALLEST_ROW, USUAL_HEIGHT = 40, 350
PANEL = Area(TABLE_WIDTH + 20, 0, BESIDE_CODE - TABLE_WIDTH - 22, 228)
CODE = (
    with_math("Give each job shares of the machines, so that the convex $G$ is least."),
    "  A clique's shares are a mixture of placements without a clash.",
    with_math("  Drawing one for each clique costs $F ≤ G$ on average."),
    "For each clique:",
    "  Price its jobs beside the shares of the others.",
    with_math("  Fix its cheapest placement; $F$ does not rise."),
    "Check the cost against 3/2 × the lower bound.",
)
LEGEND = (
    f"Skutella's relaxation, rounded a clique at a time. This result is {OURS}. "
    "x* stands for the shares before any clique is fixed. Figures are rounded."
)


def too_large_to_draw(instance: Instance) -> str | None:
    if instance.arrays.n > MAX_JOBS or instance.arrays.m > MAX_MACHINES:
        return f"The picture holds {MAX_JOBS} jobs on {MAX_MACHINES} machines at most."
    return None


def _figure(value: float) -> str:
    """Five digits, or all that stand before the point."""
    return f"{value:.5g}" if value < 1e4 or value >= 1e9 else f"{value:.0f}"


def _percent(share: float) -> str:
    return "<1%" if share < 0.005 else f"{share:.0%}"


def chance_of_a_clash(shares: Array) -> float:
    """If each of these jobs draws a machine by itself."""
    apart = {0: 1.0}
    for row in shares.tolist():
        following: dict[int, float] = {}
        for (used, chance), (machine, share) in product(apart.items(), enumerate(row)):
            if not used >> machine & 1:
                following[used | 1 << machine] = (
                    following.get(used | 1 << machine, 0) + chance * share
                )
        apart = following
    return max(0.0, 1 - sum(apart.values()))


def _likeliest_clash(shares: Array) -> Placement | None:
    """Two jobs on one machine, and each other job on its likeliest."""
    jobs, machines = range(len(shares)), range(shares.shape[1])
    draws = [
        tuple(machine if job in (one, other) else int(shares[job].argmax()) for job in jobs)
        for one, other, machine in product(jobs, jobs, machines)
        if one < other and shares[one, machine] * shares[other, machine] > 0
    ]
    return max(draws, key=lambda draw: shares[jobs, draw].prod(), default=None)


class _Story:
    def __init__(self, run: Result, relaxed: Relaxed, fixed: Sequence[Fixed]) -> None:
        self.run, self.relaxed, self.instance = run, relaxed, run.schedule.instance
        self.arrays = self.instance.arrays
        self.names = InstanceNames(self.instance)
        self.paints = clique_paints(self.instance)
        self.shares, self.expected = relaxed.shares.copy(), [relaxed.expected]
        self.lowest_expected, self.cliques = fixed[-1].expected, len(fixed)
        self.margin = name_margin(
            (self.names.jobs[job] for job in range(self.arrays.n)), max_name_width=96
        )
        self.column = (TABLE_WIDTH - self.margin) / self.arrays.m
        self.row = max(
            ROW, min(TALLEST_ROW, (USUAL_HEIGHT - CLIQUE_GAP * self.arrays.b) // self.arrays.n)
        )
        order = np.concatenate(self.arrays.members).tolist()
        self.top = {
            job: 44 + self.row * row + CLIQUE_GAP * int(self.arrays.clique[job])
            for row, job in enumerate(order)
        }
        self.falling = Area(PANEL.x, PANEL.bottom + 4, PANEL.width, 76)
        lanes = Area(
            PANEL.x,
            self.falling.bottom + 6,
            PANEL.width,
            AXIS_HEIGHT + max(66, LANE_HEIGHT * self.arrays.m),
        )
        self.gantt = GanttScene(
            self.instance, self.names, lanes, int(run.schedule.end.max()), pinned=True
        )
        height = max(lanes.bottom, max(self.top.values()) + self.row + 2)
        self.board = Storyboard("Convex rounding", BESIDE_CODE, height, CODE, LEGEND)
        self.board.parts = {
            "gantt": "^gantt",
            "cost": "^falling",
            "chain": "^chain",
            "mixture": "^(mixture|by itself)",
            "shares": "",
        }
        self.board.picks = {
            Pick("clique", k): name for k, name in enumerate(self.instance.clique_names)
        }
        for job, y in self.top.items():
            name = label(
                (self.margin - 7, y + self.row / 2),
                self.names.jobs[job],
                anchor="end",
                room=self.margin - 8,
            )
            self.board.put({f"name:{job}": name})
        for machine in range(self.arrays.m):
            at = self.margin + (machine + 0.5) * self.column, 33
            self.board.put(
                {
                    f"machine:{machine}": label(
                        at, self.names.machines[machine], room=self.column - 2, unread=True
                    )
                }
            )

    def frame(self, caption: str, code_line: int, clique: int | None = None) -> None:
        rows = (
            self.top.values()
            if clique is None
            else [self.top[job] for job in self.arrays.members[clique]]
        )
        subject = Area(0, min(rows), TABLE_WIDTH, self.row * (1 if clique is None else len(rows)))
        facts = {
            "G(x*)": _figure(self.relaxed.value),
            "F(x*)": _figure(self.relaxed.expected),
            "F now": _figure(self.expected[-1]),
        }
        self.board.frame(
            with_math(caption) if clique is None else caption, code_line, facts, Subject(subject)
        )

    def draw_table(self, current: int | None = None, priced: Fixed | None = None) -> None:
        title = (
            "Shares; for this clique, what a job would add"
            if priced
            else "Each job's shares of the machines"
        )
        shapes: Shapes = {"table": heading(Area(0, 0, TABLE_WIDTH, 20), title)}
        for job, machine in product(self.top, range(self.arrays.m)):
            clique, key = int(self.arrays.clique[job]), f"share:{job}:{machine}"
            cell = Area(
                self.margin + machine * self.column, self.top[job], self.column - 2, self.row - 2
            )
            link, share = linked(Pick("clique", clique)), self.shares[job, machine]
            text, styles = (
                _percent(share) if share > 0 else "",
                styles_where(ghost=clique != current),
            )
            if not self.arrays.allowed[job, machine]:
                text = "–"
            elif priced and clique == current:
                row = self.arrays.members[clique].tolist().index(job)
                text, share = f"{priced.costs[row, machine]:.4g}", 0
                styles = styles_where(lit=priced.machines[row] == machine)
            shapes[key] = box(
                cell,
                **link
                | {
                    "styles": styles,
                    "tip": f"on {self.instance.machines[machine]}",
                    "unread": not text,
                },
            )
            if share > 0.005:
                bar = cell._replace(width=cell.width * share)
                shapes[f"{key}:bar"] = box(
                    bar, paint=self.paints[clique], **link | {"layer": 3, "styles": [Style.PALE]}
                )
            if text:
                shapes[f"{key}:text"] = label(
                    cell.centre, text, room=cell.width - 2, **link | {"layer": 4}
                )
        self.board.redraw("table", shapes)

    def _placement(
        self, key: str, clique: int, placement: Placement, y: float, chance: str
    ) -> Shapes:
        width, jobs = (PANEL.width - 44) / self.arrays.m, self.arrays.members[clique].tolist()
        shapes: Shapes = {
            key: label((PANEL.x + 38, y + ROW / 2), chance, anchor="end", pinned=True)
        }
        for machine in range(self.arrays.m):
            cell = Area(PANEL.x + 44 + machine * width, y, width - 2, ROW - 2)
            there = [job for job, at in zip(jobs, placement, strict=True) if at == machine]
            shapes[f"{key}:{machine}"] = box(cell, styles=[Style.GHOST], pinned=True)
            for place, job in enumerate(there):
                part, styles = cell._replace(y=y + place * ROW), styles_where(clash=len(there) > 1)
                tip = f"{self.instance.jobs[job].id} on {self.instance.machines[machine]}"
                shapes[f"{key}:job:{job}"] = box(
                    part,
                    self.names.jobs[job],
                    self.paints[clique],
                    styles=styles,
                    layer=3,
                    pinned=True,
                    tip=tip,
                )
        return shapes

    def draw_mixture(self, clique: int, with_clash: bool = True) -> None:
        mixture, width = self.relaxed.mixtures[clique], (PANEL.width - 44) / self.arrays.m
        title = "The mixture of ", self.names.cliques[clique]
        shapes: Shapes = {"mixture": heading(PANEL.inset(right=12), title, pinned=True)}
        for machine in range(self.arrays.m):
            at = PANEL.x + 43 + (machine + 0.5) * width, 33.0
            shapes[f"mixture:machine:{machine}"] = label(
                at, self.names.machines[machine], room=width - 2, pinned=True, unread=True
            )
        in_full = len(mixture) if len(mixture) <= PLACEMENTS_SHOWN + 1 else PLACEMENTS_SHOWN
        for row, (placement, chance) in enumerate(islice(mixture.items(), in_full)):
            shapes |= self._placement(
                f"mixture:{row}", clique, placement, 44 + row * ROW, _percent(chance)
            )
        if rest := list(mixture.values())[in_full:]:
            at = (PANEL.x + 4, 44 + (in_full + 0.5) * ROW)
            text = f"{_percent(sum(rest))} in {len(rest)} more placements"
            shapes["mixture:rest"] = label(
                at, text, anchor="start", styles=[Style.SOFT], pinned=True
            )
        shares = self.relaxed.shares[self.arrays.members[clique]]
        if with_clash and (clash := _likeliest_clash(shares)):
            area = PANEL.inset(top=44 + (PLACEMENTS_SHOWN + 1) * ROW + 6)
            text = f"Each job by itself: a clash in {_percent(chance_of_a_clash(shares))}, such as"
            shapes["by itself"] = heading(area, text, pinned=True)
            # More than two jobs on a machine would not fit under each other.
            if max(map(clash.count, clash)) == 2:
                its_chance = _percent(shares[range(len(shares)), clash].prod())
                shapes |= self._placement("clash", clique, clash, area.y + 22, its_chance)
        self.board.redraw("panel", shapes)

    def draw_falling(self) -> None:
        plot, highest = self.falling.inset(62, 26, 4, 8), self.expected[0]
        span, pitch = (
            max(highest - self.lowest_expected, 1e-9 * highest) or 1,
            plot.width / (self.cliques + 1),
        )
        heights = [plot.y + plot.height * (highest - value) / span for value in self.expected]
        points = [
            (plot.x + pitch * (at + end), y) for at, y in enumerate(heights) for end in (0, 1)
        ]
        tip = f"The expected cost: {', then '.join(map(_figure, self.expected))}"
        shapes: Shapes = {"falling": line(*points, styles=[Style.ACCENT], pinned=True, tip=tip)}
        shapes["falling:title"] = heading(
            self.falling, "The expected cost, clique by clique", pinned=True
        )
        for key, index in (("first", 0), ("now", -1)):
            if index == 0 or heights[index] > heights[0] + 16:
                at, text = (plot.x - 6, heights[index]), _figure(self.expected[index])
                shapes[f"falling:{key}"] = label(
                    at, text, anchor="end", room=56, pinned=True, unread=True
                )
        self.board.redraw("falling", shapes)

    def fix(self, step: Fixed) -> None:
        jobs, name = self.arrays.members[step.clique], self.instance.clique_names[step.clique]
        now = (np.where(self.shares[jobs] > 0, step.costs, 0) * self.shares[jobs]).sum()
        best = step.costs[range(len(jobs)), step.machines].sum()
        self.draw_table(step.clique, priced=step)
        self.draw_mixture(step.clique)
        self.frame(
            f"Beside the others' shares, the mixture of {name} adds {_figure(now)} on average. "
            f"So its cheapest placement, outlined, adds no more: {_figure(best)}.",
            5,
            step.clique,
        )
        self.shares[jobs] = np.eye(self.arrays.m)[list(step.machines)]
        self.expected.append(step.expected)
        self.draw_table(step.clique)
        self.draw_falling()
        schedule, bars = self.run.schedule, Shapes()
        for machine in range(self.arrays.m):
            there = schedule.job[
                (schedule.machine == machine) & (self.arrays.clique[schedule.job] <= step.clique)
            ]
            bars |= self.gantt.bars(
                machine,
                there.tolist(),
                lambda job: linked(Pick("clique", int(self.arrays.clique[job]))),
            )
        self.board.redraw("gantt", self.gantt.axes() | bars)
        before, after = map(_figure, self.expected[-2:])
        change = f"stays at {after}" if before == after else f"falls from {before} to {after}"
        self.frame(
            f"Fix {name} there. That changes the shares, and their expected cost F {change}.",
            6,
            step.clique,
        )

    def chain(self) -> None:
        best, bound = (
            solve(self.instance, time_limit=SECONDS_FOR_THE_OPTIMUM),
            self.run.lower_bound or 0,
        )
        cost, relaxed = self.run.schedule.cost, self.relaxed
        # Without a proof, a lower bound stands in for the optimum.
        optimum, word = (
            max(bound, best.lower_bound or 0),
            "OPT" if best.status == "optimal" else "bound",
        )
        links = {
            word: (float(optimum), GREY),
            "cost": (float(cost), GREEN),
            "F(x*)": (relaxed.expected, BLUE),
            "G(x*)": (relaxed.value, BLUE),
            f"3/2 · {word}": (1.5 * float(optimum), ORANGE),
        }
        shapes: Shapes = {
            "chain": heading(PANEL, "The chain, in this instance's numbers", pinned=True)
        }
        longest = max(value for value, _ in links.values()) or 1
        for row, (name, (value, fill)) in enumerate(links.items()):
            bar = Area(
                PANEL.x + 92, 32 + 36 * row, max(2, (PANEL.width - 92) * value / longest), 28
            )
            shapes[f"chain:{row}:name"] = label(
                (bar.x - 7, bar.centre[1]), name, anchor="end", pinned=True
            )
            shapes[f"chain:{row}"] = box(bar, _figure(value), Paint(fill), pinned=True)
        self.board.redraw("panel", shapes)
        self.draw_table()
        chain = (
            f"$F$ has fallen to the cost {_figure(float(cost))}, from $F(x*)$ = {_figure(relaxed.expected)} at the "
            f"first shares. That is ≤ $G(x*)$ = {_figure(relaxed.value)}"
        )
        if relaxed.value <= 1.5 * optimum * (1 + 1e-12):
            ending = (
                f" ≤ 3/2 · {word} = {_figure(1.5 * float(optimum))}, since on a schedule $G$ is the cost plus half of "
                "$Σ w_j p_j$."
            )
        else:
            gap = _figure(relaxed.value - relaxed.least_value)
            ending = f", which is within {gap} of the least $G$, and that is at most 3/2 · OPT."
        self.frame(chain + ending, 7)
        ratio = math.ceil(1000 * cost / bound) / 1000 if bound else 1
        self.frame(
            f"The run needs no optimum to know this: its own lower bound is {shown(bound)}, and the cost is at most "
            f"{ratio:g} times that.",
            7,
        )


def rounding_story(run: Result) -> Storyboard:
    (relaxed,), fixed = steps_of_kind(run.steps, Relaxed), steps_of_kind(run.steps, Fixed)
    story, members = _Story(run, relaxed, fixed), run.schedule.instance.arrays.members
    story.draw_table()
    story.frame(
        "Relax: a job may be split over the machines, but a clique fills no machine more than once. "
        f"These shares, $x*$, bring the convex function $G$ down to {_figure(relaxed.value)}.",
        1,
    )
    chances = [chance_of_a_clash(relaxed.shares[jobs]) for jobs in members]
    clique = int(np.argmax(chances))
    name, placements = (
        story.instance.clique_names[clique],
        counted(len(relaxed.mixtures[clique]), "placement"),
    )
    story.draw_table(clique)
    story.draw_mixture(clique, with_clash=False)
    story.frame(
        f"The shares of {name} are a mixture of {placements}, none with a clash.", 2, clique
    )
    story.draw_mixture(clique)
    by_itself = f"If each job drew its machine by itself, {name} would clash in {_percent(chances[clique])} of the draws."
    if chances[clique] < 1e-12:
        by_itself = "Jobs that draw their machines by themselves clash wherever two share one; here none of a clique do."
    story.frame(f"{by_itself} So a clique draws a whole placement.", 2, clique)
    story.draw_falling()
    story.frame(
        f"If the cliques draw independently, the expected cost is $F(x*)$ = {_figure(relaxed.expected)}. "
        "$G$ has all its terms, and those within a clique besides, so $F ≤ G$.",
        3,
    )
    for step in fixed:
        story.fix(step)
    story.chain()
    return story.board
