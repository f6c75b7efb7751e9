from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from cliquesched import Instance, InstanceError, solve
from cliquesched.instances.samples import samples
from tests.hostile import hostile_instance
from tests.instances import SEEDED

AWKWARD = {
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


def times_of(instance):
    arrays = instance.arrays
    return [
        [arrays.real_time(time) if allowed else None for time, allowed in zip(*row, strict=True)]
        for row in zip(arrays.times, arrays.allowed, strict=True)
    ]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", [*samples(), *SEEDED, *AWKWARD])
def test_an_instance_comes_back_from_its_frame(name):
    instance = (samples() | SEEDED | AWKWARD)[name]
    for machines in (None, len(instance.machines)):
        back = Instance.from_frame(instance.to_frame(), machines=machines)
        assert (back.name, back.machines, times_of(back)) == (
            instance.name,
            instance.machines,
            times_of(instance),
        )
        assert [(job.id, job.clique, job.weight) for job in back.jobs] == [
            (job.id, job.clique, job.weight) for job in instance.jobs
        ]
        assert back == instance or instance.speeds or instance.clique_machines


def test_an_edited_frame():
    frame = samples()["replicated-services"].to_frame()
    doubled = Instance.from_frame(
        frame[frame.clique == "web"].assign(p=lambda rows: 2 * rows.p), machines=4
    )
    assert (len(doubled.machines), [job.p for job in doubled.jobs]) == (4, [18, 8, 6])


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
def test_frames_as_people_have_them(frame):
    instance = Instance.from_frame(frame)
    assert ([job.id for job in instance.jobs], instance.machines) == (["a", "b"], ("m1", "m2"))
    assert times_of(instance) == [[Fraction(3, 2), None], [3, Fraction(1, 10)]]


@pytest.mark.filterwarnings("ignore")
def test_bare_numbers_lists_and_numbered_cliques():
    assert times_of(Instance.from_frame(pd.DataFrame(np.array([[1, 2], [3, 4], [5, 7]])))) == [
        [1, 2],
        [3, 4],
        [5, 7],
    ]
    frame = pd.DataFrame({"clique": [1, np.nan], "p": [2, 3], "machines": [["m1"], None]})
    first, second = Instance.from_frame(frame, machines=2).jobs
    assert (first.clique, first.machines, second.clique, second.machines) == (
        "1",
        ("m1",),
        None,
        None,
    )


@pytest.mark.parametrize(
    ("frame", "says"),
    [
        (pd.DataFrame({"job": ["a", "b"], "p": [1, -2]}), "(?i)row 2"),
        (pd.DataFrame(), "no cells"),
        ([[1, 2]], "needs a pandas DataFrame"),
    ],
)
def test_bad_frames(frame, says):
    with pytest.raises(InstanceError, match=says):
        Instance.from_frame(frame, machines=2)


def test_a_result_has_a_row_a_job():
    result = solve(samples()["replicated-services"])
    frame = result.to_frame()
    assert frame.drop(columns="clique").to_dict("records") == result.to_dict()["schedule"]
    assert frame.end.sum() == 90
    assert solve(samples()["infeasible"]).to_frame().empty
