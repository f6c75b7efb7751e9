"""This property test compares the costs that the browser computes with the Python checker's."""

from hypothesis import given, settings
from hypothesis import strategies as st

from cliquesched.drawing.html_writer import join_modules
from cliquesched.figures.workbench_data import instance_data
from cliquesched.model.checker import check_schedule, find_clashing_jobs
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule
from cliquesched.workbench.arrangement import Arrangement
from tests.strategies import TIMES, arrangements, instances

AWKWARD_TIMES = st.one_of(TIMES, st.sampled_from([10**18, 10**18 - 1, "1/3", "22/7", 1e-9, 0.3]))
EVERY_MOVE = """({instance, placed}) => {
  const costs = new Costs(instance, false);
  const allJobs = [...instance.jobs.keys()];
  const lanes = [...placed, allJobs.filter((job) => !placed.flat().includes(job))];
  const describe = (lanes) => {
    const cost = costs.computeCost(lanes);
    const text = cost !== null && costs.formatCost(cost);
    const clashing = costs.findClashingJobs(lanes);
    return {lanes: lanes.slice(0, -1), cost: cost?.toString(), text, clashing};
  };
  const targets = placed.flatMap((jobs, lane) => [...Array(2 * jobs.length + 1).keys()].map(
    (index) => ({lane, position: index >> 1, isSwap: index % 2 === 1})));
  const moves = allJobs.slice(0, 2).flatMap(
    (job) => targets.map((target) => costs.evaluateMove(lanes, job, target)));
  return {
    start: describe(lanes),
    sorted: describe(lanes.map((jobs, lane) => costs.sortBySmithsRule(jobs, lane))),
    moves: moves.map((move) => ({...describe(move.lanes), change: String(move.costChange)})),
  };
}"""


def test_every_cost_and_clash_is_the_checkers(page):
    page.add_script_tag(content=join_modules("drawing/workbench/costs.js"))

    @settings(max_examples=150)
    @given(arrangements(instances(weights=True, times=AWKWARD_TIMES)))
    def check(case):
        instance, arrangement = case
        lanes = [list(lane) for lane in arrangement.lanes]
        found = page.evaluate(EVERY_MOVE, {"instance": instance_data(instance), "placed": lanes})
        for state in (found["start"], found["sorted"], *found["moves"]):
            schedule = Arrangement.checked(instance, state["lanes"]).schedule(instance)
            verdict = check_schedule(schedule)
            assert set(state["clashing"]) == find_clashing_jobs(schedule)
            assert (state["cost"] is not None and not state["clashing"]) == verdict.valid
            if state["cost"] is not None:
                assert instance.arrays.real_cost(int(state["cost"])) == verdict.cost
                assert state["text"] == format_number(verdict.cost)
            if None not in (state["cost"], found["start"]["cost"], state.get("change")):
                assert int(state["change"]) == int(state["cost"]) - int(found["start"]["cost"])
        if found["sorted"]["cost"] is not None:
            best_order = Schedule.from_assignment(
                instance, arrangement.schedule(instance).machine_of
            )
            assert int(found["sorted"]["cost"]) == (
                best_order.scaled_cost if instance.arrays.weight_unit else 0
            )

    check()
