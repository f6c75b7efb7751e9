"""The editor's draft keeps what was typed, names bad cells, and takes in other edits."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from cliquesched import Instance, InstanceError
from cliquesched.instances.samples import samples
from cliquesched.workbench.draft import Draft, time_column
from cliquesched.workbench.draft_merge import merge_edit
from cliquesched.workbench.edits import Edit, apply_edit
from tests.strategies import ANYTHING


@given(ANYTHING)
def test_untouched_cells_give_the_same_instance(data):
    instance = Instance.from_dict(data)
    assert Draft.of(instance).instance() == instance


@pytest.mark.parametrize("name", ["cliques-cost-a-lot", "replicated-services"])
def test_changing_the_shape_and_back_loses_nothing(name):
    draft = Draft.of(samples()[name])
    for count in (1, 5, 3):
        draft.set_machine_count(count)
        assert len(draft.instance().machines) == count
    for _ in range(2):
        draft.set_per_machine(not draft.per_machine)
    assert draft.instance() == samples()[name]


def test_restrictions_follow_a_renamed_machine_even_through_a_bad_name():
    draft = Draft.of(samples()["infeasible"])
    for name in ("m2", "big box"):
        draft.set_machines([{"machine": name, "speed": "1"}, *map(dict, draft.machines[1:])])
    assert draft.instance().jobs[3].machines == ("big box", "m2")


def test_every_bad_cell_is_named():
    draft = Draft.of(samples()["cliques-cost-a-lot"])
    draft.jobs[1]["on2"] = "soon"
    draft.jobs[2]["weight"] = "-1"
    draft.jobs[3]["on0"] = "2,5"
    draft.jobs.append({})
    with pytest.raises(InstanceError) as raised:
        draft.instance()
    assert [problem.partition(":")[0] for problem in raised.value.problems] == [
        'row 2 ("A-2"), column "m3"',
        'row 3 ("A-3"), column "weight"',
    ]


@given(
    ANYTHING,
    st.sampled_from(
        ["add job", "add machine", "delete job", "delete machine", "clique", "length", "speed"]
    ),
    st.booleans(),
)
def test_an_edit_elsewhere_reaches_a_draft_and_leaves_what_was_typed(data, change, renames):
    old = Instance.from_dict(data)
    assume(len(old.jobs) > 1 and len(old.machines) > 1)
    new = apply_edit(old, Edit(change, old.jobs[0].id, old.machines[0], "7"))
    draft = Draft.of(old)
    typed = draft.jobs[1]
    original = dict(typed)
    typed.update(weight="heavy", job="renamed" if renames else typed["job"])
    merge_edit(draft, old, new)
    with pytest.raises(InstanceError, match='"heavy" is not a number'):
        draft.instance()
    typed.update(weight=original["weight"], job=original["job"])
    assert draft.instance() == new


def test_an_edit_elsewhere_reaches_a_draft_of_another_shape():
    old = Instance.from_dict({"machines": 2, "jobs": [{"p": 1}, {"p": 2}]})
    draft = Draft.of(old)
    draft.set_per_machine(True)
    draft.jobs[0]["on1"] = "soon"
    merge_edit(
        draft, old, apply_edit(apply_edit(old, Edit("length", "j1", "m1", "5")), Edit("add job"))
    )
    assert [(cells["on0"], cells["on1"]) for cells in draft.jobs] == [
        ("5", "soon"),
        ("2", "2"),
        ("2", "2"),
    ]


def test_a_renaming_on_the_workbench_keeps_the_unfinished_cells_of_that_job_and_machine():
    old = Instance.from_dict(
        {"machines": 2, "jobs": [{"id": "a", "p": [1, 2]}, {"id": "b", "p": [3, 4]}]}
    )
    draft = Draft.of(old)
    draft.jobs[0][time_column(0)] = "oops"
    for edit in (Edit("name", "a", value="first"), Edit("machine name", machine="m1", value="big")):
        new = apply_edit(old, edit)
        merge_edit(draft, old, new)
        old = new
    assert [(cells["job"], cells[time_column(0)]) for cells in draft.jobs] == [
        ("first", "oops"),
        ("b", "3"),
    ]
    assert draft.machine_names == ["big", "m2"]
