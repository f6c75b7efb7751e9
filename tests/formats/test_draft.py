import pytest
from hypothesis import given

from cliquesched import Instance, InstanceError
from cliquesched.formats.draft import Draft
from cliquesched.teaching.samples import samples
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
    draft.jobs[1]["on2"], draft.jobs[2]["weight"], draft.jobs[3]["on0"] = "soon", "-1", "2,5"
    draft.jobs.append({})
    with pytest.raises(InstanceError) as raised:
        draft.instance()
    assert [problem.partition(":")[0] for problem in raised.value.problems] == [
        'row 2 ("A-2"), column "m3"',
        'row 3 ("A-3"), column "weight"',
    ]
