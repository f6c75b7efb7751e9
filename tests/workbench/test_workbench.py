"""The workbench's arrangements, advice, edits and variants agree with the checker."""

import random
import threading
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from cliquesched import Instance, InstanceError, generate, load, solve
from cliquesched.instances.samples import samples
from cliquesched.model.checker import check_schedule
from cliquesched.model.numbers import format_number
from cliquesched.service.history import History
from cliquesched.workbench import what_if
from cliquesched.workbench.advice import advise_several_moves, advise_single_move
from cliquesched.workbench.arrangement import Arrangement
from cliquesched.workbench.edits import Edit, apply_edit, without_clique
from cliquesched.workbench.nearest import find_nearest_schedule, moved_jobs, with_pins
from tests import oracle
from tests.conftest import CASES
from tests.strategies import arrangements, instances

ANY = instances(weights=True)
PAIR = Instance.from_dict(
    {
        "machines": ["slow", "fast"],
        "speeds": [1, 3],
        "jobs": [
            {"id": "a", "clique": "V", "p": 6},
            {"id": "b", "clique": "V", "p": 3, "machines": ["fast"]},
        ],
        "clique_machines": {"V": ["slow", "fast"]},
    }
)


@given(arrangements(ANY))
def test_an_arrangement_comes_back_from_its_text(case):
    instance, arrangement = case
    assert Arrangement.from_text(instance, str(arrangement)) == arrangement


@pytest.mark.parametrize("text", ["a-b", "1pp-2", "1..2-", "9" * 5000], ids=lambda text: text[:9])
def test_a_damaged_text_is_refused(text):
    with pytest.raises(InstanceError, match="is damaged"):
        Arrangement.from_text(PAIR, text)


@pytest.mark.parametrize("text", ["1", "1.1-2", "1-3", "0-1", "1-2-"])
def test_a_text_for_another_instance_is_refused(text):
    with pytest.raises(InstanceError, match="does not belong to this instance"):
        Arrangement.from_text(PAIR, text)


def find_clashing_pairs(instance, arrangement):
    cliques = instance.arrays.clique
    pairs = (pair for lane in arrangement.lanes for pair in combinations(sorted(lane), 2))
    return {(job, other) for job, other in pairs if cliques[job] == cliques[other]}


def follow_advice(instance, arrangement):
    """Follow all advice, and return the final verdict, or None if the pins allow no schedule."""
    best = solve(with_pins(instance, arrangement), "brute-force")
    for _ in range(60):
        before = check_schedule(arrangement.schedule(instance))
        if (advice := advise_single_move(instance, arrangement)) is None:
            if best.status == "infeasible" or (before.valid and before.cost == best.objective):
                return before if before.valid else None
            advice = advise_several_moves(instance, arrangement, best.schedule)
        after = check_schedule(advice.outcome.schedule(instance))
        assert all(
            advice.outcome.machine_of[job] == arrangement.machine_of[job]
            for job in arrangement.pins
        )
        assert find_clashing_pairs(instance, advice.outcome) <= find_clashing_pairs(
            instance, arrangement
        )
        assert not before.valid or (after.valid and after.cost < before.cost)
        if "saves" in advice.reason:
            assert advice.reason.endswith(f"saves {format_number(before.cost - after.cost)}.")
        arrangement = advice.outcome
    pytest.fail("The advice does not come to an end.")


@settings(max_examples=600)
@given(arrangements(st.one_of(ANY, instances(weights=True, times=st.sampled_from([0, 0, 1, 5])))))
def test_following_advice_ends_adds_no_clash_and_each_saving_is_true(case):
    instance, arrangement = case
    reached = follow_advice(instance, arrangement)
    assert (reached and reached.cost) == oracle.optimum(with_pins(instance, arrangement).to_dict())


@pytest.mark.parametrize(
    ("instance", "text"),
    [
        (load(CASES / "app/next-move-clash.json"), "1-2"),
        (samples()["cliques-cost-a-lot"], "3p.5p.7p-6p.8p.1-9p.2p.4p"),
        (load(CASES / "app/zero-weights.json"), "1.2.3-"),
    ],
)
def test_no_move_is_advised_that_clashes_or_saves_nothing(instance, text):
    arrangement = Arrangement.from_text(instance, text)
    while advice := advise_single_move(instance, arrangement):
        assert advice.reason.startswith("Run ")
        arrangement = advice.outcome
    assert arrangement.machine_of == Arrangement.from_text(instance, text).machine_of


def test_a_job_without_processing_time_or_weight_hides_no_wrong_order():
    instance = Instance.from_dict(
        {"machines": 1, "jobs": [{"p": 5}, {"p": 0, "weight": 0}, {"p": 1}]}
    )
    assert advise_single_move(instance, Arrangement.from_text(instance, "1.2.3")).reason.endswith(
        "That saves 4."
    )


@given(arrangements(ANY))
def test_completion_keeps_the_pins_and_is_optimal_for_them(case):
    instance, arrangement = case
    pinned = with_pins(instance, arrangement)
    best = solve(pinned)
    expected = oracle.optimum(pinned.to_dict())
    assert best.objective == expected
    if expected is not None:
        goal = find_nearest_schedule(best.schedule, arrangement)
        assert goal.cost == expected
        assert arrangement.pins.isdisjoint(moved_jobs(arrangement.machine_of, goal))


@pytest.mark.parametrize("family", ["identical", "uniform", "clique-restricted"])
def test_the_nearest_optimum_moves_only_the_job_that_the_user_displaced(family):
    instance = generate(family, jobs=24, machines=5, seed=1)
    best = solve(instance).schedule
    optimal = Arrangement.of(find_nearest_schedule(best, Arrangement.first(instance)))
    lanes = [list(lane) for lane in optimal.lanes]
    position = random.Random(1).randrange(len(lanes[1]))
    lanes[0].append(lanes[1].pop(position))
    arrangement = Arrangement.checked(instance, lanes)
    goal = find_nearest_schedule(best, arrangement)
    assert goal.cost == best.cost
    assert len(moved_jobs(arrangement.machine_of, goal)) == 1


@pytest.mark.parametrize(
    ("edit", "part", "expected"),
    [
        (Edit("length", "a", "fast", "2,5"), lambda new: new.jobs[0].p, Fraction(15, 2)),
        (Edit("weight", "a", "", "1/3"), lambda new: new.jobs[0].weight, Fraction(1, 3)),
        (Edit("clique", "a", "", " "), lambda new: new.jobs[0].clique, None),
        (Edit("speed", "", "fast", "1"), lambda new: new.speeds, None),
        (Edit("add job"), lambda new: new.jobs[2][:2], ("j3", 3)),
        (Edit("add machine"), lambda new: (new.machines[2], new.speeds), ("m3", (1, 3, 1))),
        (Edit("delete job", "a"), lambda new: [job.id for job in new.jobs], ["b"]),
        (
            Edit("delete machine", "", "fast"),
            lambda new: (new.machines, new.jobs[1].machines),
            (("slow",), ()),
        ),
    ],
)
def test_each_edit_changes_its_part_of_the_instance(edit, part, expected):
    assert part(apply_edit(PAIR, edit)) == expected


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (Edit("length", "a", "slow", "-1"), "negative"),
        (Edit("weight", "a", "", "heavy"), "heavy"),
        (Edit("speed", "", "fast", "0"), "speed"),
        (Edit("delete job", "c"), "no longer"),
    ],
)
def test_bad_edits_name_their_cause(edit, message):
    with pytest.raises(InstanceError, match=message):
        apply_edit(PAIR, edit)


@given(
    arrangements(ANY),
    st.sampled_from(["add job", "add machine", "delete job", "delete machine", "clique"]),
)
def test_an_edit_leaves_the_other_jobs_in_their_places(case, change):
    instance, arrangement = case
    assume(instance.jobs and len(instance.machines) > 1)
    new = apply_edit(instance, Edit(change, instance.jobs[0].id, instance.machines[0], "b"))
    followed = arrangement.adapt_to_edit(instance, new)
    for machine, lane in zip(instance.machines, arrangement.lanes, strict=True):
        if machine in new.machines:
            kept = [instance.jobs[job].id for job in lane if change != "delete job" or job != 0]
            new_lane = followed.lanes[new.machines.index(machine)]
            assert [new.jobs[job].id for job in new_lane[: len(kept)]] == kept


@pytest.mark.parametrize("name", ["cliques-cost-a-lot", "fast-is-not-always-best"])
def test_what_if_agrees_with_exhaustive_search(name):
    instance = samples()[name]
    variants_by_time = what_if.vary_processing_time(instance, 0)
    assert variants_by_time[what_if.get_processing_time(instance, 0)] == instance
    time_variants = list(variants_by_time.values())
    variants = [
        *what_if.vary_machine(instance, 0),
        time_variants[0],
        time_variants[-1],
        without_clique(instance, instance.jobs[0].clique),
    ]
    outcomes = what_if.solve_variants(variants, threading.Event(), lambda outcome: None)
    assert [outcome.cost for outcome in outcomes] == [
        solve(variant, "brute-force").objective for variant in variants
    ]
    assert (
        min(outcome.cost for outcome in outcomes[: len(instance.machines)])
        == solve(instance).objective
    )


def test_history_holds_a_hundred_steps_and_a_new_step_ends_redo():
    history = History(0)
    for state in range(1, 151):
        history.record(state)
    for _ in range(200):
        history.step(-1)
    assert (history.present, history.can_undo, history.can_redo) == (50, False, True)
    history.record("other")
    assert not history.can_redo
