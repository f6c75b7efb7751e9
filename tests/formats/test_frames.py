"""These tests convert instances and results from and to pandas DataFrames."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from cliquesched import Instance, InstanceError, solve
from cliquesched.instances.samples import samples
from tests.hostile import hostile_instance
from tests.instances import SEEDED

AWKWARDLY_NAMED = {
    "hostile": hostile_instance(),
    "names like roles": Instance.from_dict(
        {
            "machines": ["job", "Total", "weight"],
            "jobs": [
                {"id": "007", "clique": "-", "p": ["1/3", 2, None]},
                {"id": "Total", "p": [1, 0.1, 10**17]},
            ],
        }
    ),
}


def effective_times(instance):
    """Return each job's time on each machine, with None where it may not run."""
    arrays = instance.arrays
    rows = []
    for times, allowed in zip(arrays.times, arrays.allowed, strict=True):
        pairs = zip(times, allowed, strict=True)
        rows.append([arrays.real_time(time) if is_allowed else None for time, is_allowed in pairs])
    return rows


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", [*samples(), *SEEDED, *AWKWARDLY_NAMED])
def test_an_instance_comes_back_from_its_frame(name):
    instance = (samples() | SEEDED | AWKWARDLY_NAMED)[name]
    for machines in (None, len(instance.machines)):
        restored = Instance.from_frame(instance.to_frame(), machines=machines)
        assert restored.name == instance.name
        assert restored.machines == instance.machines
        assert effective_times(restored) == effective_times(instance)
        assert [(job.id, job.clique, job.weight) for job in restored.jobs] == [
            (job.id, job.clique, job.weight) for job in instance.jobs
        ]
        # A frame holds speeds and M(k) only as the times that they give.
        if not instance.speeds and not instance.clique_machines:
            assert restored == instance


def test_a_frame_can_be_filtered_and_edited():
    frame = samples()["replicated-services"].to_frame()
    web_jobs = frame[frame.clique == "web"]
    doubled = Instance.from_frame(web_jobs.assign(p=2 * web_jobs.p), machines=4)
    assert len(doubled.machines) == 4
    assert [job.p for job in doubled.jobs] == [18, 8, 6]


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"m1": [1.5, 3], "m2": [np.nan, 0.1]}, index=["a", "b"]),
        pd.DataFrame(
            {"m1": [1.5, 3], "m2": [np.inf, 0.1]},
            index=pd.Index(["a", "b"], name="job"),
            dtype="float32",
        ),
        pd.DataFrame(
            {"job": ["a", "b"], "m1": [1.5, 3], "m2": [None, 0.1]}, index=[7, 3]
        ).convert_dtypes(),
        pd.DataFrame({"job": ["a", "b", "b"], "machine": ["m1", "m1", "m2"], "p": [1.5, 3, 0.1]}),
        pd.DataFrame({"job": list("abb"), "on": ["m1", "m1", "m2"], "p": [1.5, 3, 0.1]}).pivot(
            index="job", columns="on"
        ),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_one_matrix_is_read_from_frames_of_many_shapes(frame):
    instance = Instance.from_frame(frame)
    assert [job.id for job in instance.jobs] == ["a", "b"]
    assert instance.machines == ("m1", "m2")
    assert effective_times(instance) == [[Fraction(3, 2), None], [3, Fraction(1, 10)]]


@pytest.mark.filterwarnings("ignore")
def test_a_frame_without_headings_has_a_row_for_each_job():
    matrix = [[1, 2], [3, 4], [5, 7]]
    instance = Instance.from_frame(pd.DataFrame(np.array(matrix)))
    assert effective_times(instance) == matrix


@pytest.mark.filterwarnings("ignore")
def test_cliques_may_be_numbers_and_machines_may_be_lists():
    frame = pd.DataFrame({"clique": [1, np.nan], "p": [2, 3], "machines": [["m1"], None]})
    jobs = Instance.from_frame(frame, machines=2).jobs
    assert [job.clique for job in jobs] == ["1", None]
    assert [job.machines for job in jobs] == [("m1",), None]


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (pd.DataFrame({"job": ["a", "b"], "p": [1, -2]}), "(?i)row 2"),
        (pd.DataFrame(), "no cells"),
        ([[1, 2]], "needs a pandas DataFrame"),
    ],
)
def test_a_bad_frame_is_refused_with_the_reason(frame, message):
    with pytest.raises(InstanceError, match=message):
        Instance.from_frame(frame, machines=2)


def test_a_result_has_a_row_for_each_job():
    result = solve(samples()["replicated-services"])
    frame = result.to_frame()
    assert frame.drop(columns="clique").to_dict("records") == result.to_dict()["schedule"]
    assert frame.end.sum() == 90
    assert solve(samples()["infeasible"]).to_frame().empty
