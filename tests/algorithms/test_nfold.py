"""These tests cover the paper's three n-fold integer programs, and their linear forms."""

from fractions import Fraction

import highspy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, NotApplicable, generate, solve
from cliquesched.algorithms.mip import machine_paths, worker
from cliquesched.algorithms.mip.export import export_model
from cliquesched.algorithms.mip.nfold import PADDING, Brick, Constraint, Name, Variable, assemble
from cliquesched.algorithms.paper.job_kinds import Kinds
from cliquesched.algorithms.registry import get_program
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.figures.charts import cost_area
from cliquesched.figures.stories.programs import ip_names
from cliquesched.figures.stories.programs.ip_matrix import draw_matrix_story
from cliquesched.instances.samples import samples
from cliquesched.model.feasibility import find_feasible_assignment
from cliquesched.model.schedule import Schedule
from tests import oracle
from tests.drawn import PROGRAMS, stated_program
from tests.strategies import FITTING, solvable

NFOLDS = ["nfold-configurations", "nfold-by-clique", "nfold-by-machine"]
KINDS = samples()["few-job-kinds"]


@pytest.mark.parametrize("name", NFOLDS)
@given(draw=st.data())
def test_the_matrix_is_nfold_and_the_objective_is_the_schedules_cost(name, solver_in_process, draw):
    data = draw.draw(solvable(FITTING[name]))
    instance = Instance.from_dict(data)
    result = solve_with_steps(instance, name, solver="highs")
    formulation = stated_program(instance, name)
    nfold = formulation.nfold
    point = formulation.encode(result.schedule)
    assert nfold.matrix.shape == get_program(name).shape(instance.arrays)
    for row, column in zip(*nfold.matrix.nonzero(), strict=True):
        if row >= nfold.r:  # A local row has entries only in the columns of its own brick.
            assert (row - nfold.r) // nfold.s == column // nfold.t
    assert (nfold.matrix @ point == nfold.rhs).all()
    assert (point <= nfold.upper).all()
    assert result.objective == oracle.optimum(data)
    assert instance.arrays.real_cost(nfold.objective(point)) == result.objective
    assert result.steps[0].value <= result.objective + 1e-6


@pytest.mark.parametrize("digit_by_digit", [False, True])
@pytest.mark.parametrize("name", PROGRAMS)
@given(draw=st.data())
def test_the_linear_form_gives_any_schedule_its_exact_cost(name, digit_by_digit, monkeypatch, draw):
    monkeypatch.setattr(machine_paths, "MAX_EXACT_STATE_RATIO", 0 if digit_by_digit else 100)
    data = draw.draw(solvable(FITTING[name]))
    instance = Instance.from_dict(data)
    schedule = Schedule.from_assignment(instance, find_feasible_assignment(instance.arrays))
    formulation = stated_program(instance, name)
    program = formulation.linear_form()
    point = formulation.encode(schedule)[formulation.kept]
    assert program.well_scaled
    highs = worker.build_highs_model(program.relaxed().parts())
    highs.changeColsBounds(
        len(point), np.arange(len(point)), point.astype(float), point.astype(float)
    )
    highs.run()
    if "configurations" in name:
        # A configuration leaves open which of a clique's jobs takes which slot.
        expected_cost = formulation.nfold.objective(formulation.encode(schedule))
    else:
        expected_cost = schedule.scaled_cost
    assert np.isclose(highs.getObjectiveValue(), expected_cost)


def test_a_local_constraint_cannot_leave_its_brick():
    a = Name("x", (0,))
    b = Name("x", (1,))
    bricks = [
        Brick([Variable(a, 1)], [Constraint(Name("1"), [(b, 1)], 1)]),
        Brick([Variable(b, 1)]),
    ]
    with pytest.raises(ValueError, match="outside its brick"):
        assemble([], bricks)


def test_the_nfold_parameters_n_r_s_t_and_delta():
    def get_parameters(name, instance):
        nfold = stated_program(instance, name).nfold
        return nfold.n, nfold.r, nfold.s, nfold.t, nfold.delta

    instance = generate("few-kinds", jobs=16, machines=4, cliques=5, kinds=3)
    longest = max(max(job.p) for job in instance.jobs)
    assert (len(Kinds(instance.arrays)), Kinds(instance.arrays).machine_kinds) == (3, 4)
    assert get_parameters("nfold-by-clique", instance) == (5 + 1, 3 * 4, 3 + 4, 3 * 4 + 4, longest)
    assert get_parameters("nfold-by-machine", instance) == (4, 3 * 5, 3 + 5, 3 * 5 + 3 + 5, longest)
    instance = generate(machines=5, cliques=3)
    assert get_parameters("nfold-configurations", instance) == (5, 9 + 3, 1, 16 + 9, 1)


def test_both_groupings_hold_the_same_constraints():
    def list_entries(nfold):
        matrix = nfold.matrix.tocoo()
        return {
            (nfold.constraints[r], nfold.variables[c], v)
            for r, c, v in zip(matrix.row, matrix.col, matrix.data, strict=True)
        }

    by_clique, by_machine = (stated_program(KINDS, name).nfold for name in NFOLDS[1:])
    assert list_entries(by_clique) == list_entries(by_machine)
    assert not any(PADDING in entry[:2] for entry in list_entries(by_clique))
    # The paper calls (1) global, but with one brick for each clique it fits inside a brick.
    assert {name.symbol for name in by_clique.constraints[: by_clique.r]} == {"2"}
    views = [
        ip_names.label_matrix(KINDS, get_program(name), stated_program(KINDS, name))
        for name in NFOLDS[1:]
    ]
    board = draw_matrix_story(views, ())
    drawn = [{key for key in board.shapes_at(frame) if key.startswith("entry")} for frame in (0, 1)]
    assert drawn[0] == drawn[1]
    assert len(drawn[0]) == by_clique.matrix.nnz


def test_the_objective_needs_its_corrections(solver_in_process):
    """This instance needs the sum over machines, a final ρ of 0, and the rule for a time of 0."""
    jobs = [
        {"p": 4, "weight": 3, "clique": "a"},
        {"p": 4, "weight": 3, "clique": "a"},
        {"p": 0, "weight": 9},
    ]
    result = solve_with_steps(Instance.from_dict({"machines": 2, "jobs": jobs}), "nfold-by-machine")
    nfold = stated_program(result.schedule.instance, "nfold-by-machine").nfold
    assert [term.coefficient for term in nfold.convex.values()] == [Fraction(1, 2)] * 2
    assert (result.objective, cost_area.linear_part(result.schedule)) == (24, 12)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("name", [*NFOLDS, "position-ip"])
def test_a_download_solves_to_the_same_value(name, suffix, solver_in_process, tmp_path):
    data = (KINDS if "by" in name else samples()["cliques-with-own-machines"]).to_dict()
    instance = Instance.from_dict(data | {"speeds": [4, 4, 4]})
    result = solve_with_steps(instance, name)
    formulation = stated_program(instance, name)
    names = ip_names.variable_names_for_export(
        ip_names.label_matrix(instance, get_program(name), formulation)
    )
    path = tmp_path / f"download{suffix}"
    path.write_bytes(export_model(formulation, names, suffix))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    highs.run()
    assert np.isclose(highs.getObjectiveValue(), float(result.objective))


@pytest.mark.parametrize("name", NFOLDS)
def test_a_model_too_large_is_refused_with_its_size(name):
    with pytest.raises(NotApplicable, match=r"the model has [\d,]+ variables"):
        solve(generate(jobs=300, machines=40, cliques=9, max_time=10**4), name)
