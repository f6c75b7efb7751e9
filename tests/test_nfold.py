from fractions import Fraction

import highspy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquesched import Instance, NotApplicable, generate, solve
from cliquesched.algorithms import nfold_by_clique, nfold_by_machine, nfold_configurations
from cliquesched.algorithms.job_kinds import Kinds
from cliquesched.algorithms.mip import secants
from cliquesched.algorithms.mip.export import model_file
from cliquesched.algorithms.mip.nfold import PADDING, Brick, Constraint, Name, Variable, assemble
from cliquesched.algorithms.solve import recorded
from cliquesched.figures import cost_area, ip_names
from cliquesched.figures.ip_matrix import matrix_story
from cliquesched.teaching.samples import samples
from tests import oracle
from tests.boards import final_shapes
from tests.strategies import FITTING

NFOLDS = ["nfold-configurations", "nfold-by-clique", "nfold-by-machine"]
KINDS = samples()["few-job-kinds"]


@pytest.mark.parametrize("name", NFOLDS)
@settings(max_examples=40)
@given(draw=st.data())
def test_the_matrix_is_nfold_and_the_objective_is_the_schedules_cost(name, solver_in_process, draw):
    data = draw.draw(FITTING[name].filter(lambda data: data["jobs"] and oracle.optimum(data) is not None))
    result = recorded(Instance.from_dict(data), name, solver="highs")
    (solved,) = result.steps
    nfold, real = solved.nfold, solved.arrays.real_cost
    solved_part = solved.program.matrix[: nfold.r + nfold.n * nfold.s]
    assert solved_part.nnz == nfold.matrix.nnz
    assert (solved_part[:, : nfold.n * nfold.t] != nfold.matrix).nnz == 0
    rows, columns = solved_part.nonzero()
    assert all(
        row < nfold.r or (row - nfold.r) // nfold.s == column // nfold.t
        for row, column in zip(rows, columns, strict=True)
    )
    assert real(nfold.objective(solved.values[: nfold.n * nfold.t])) == result.objective == oracle.optimum(data)
    assert solved.lp_bound <= result.schedule.whole_cost + 1e-6


def test_a_local_constraint_cannot_leave_its_brick():
    a, b = Name("x", (0,)), Name("x", (1,))
    with pytest.raises(ValueError, match="outside its brick"):
        assemble([], [Brick([Variable(a, 1)], [Constraint(Name("1"), [(b, 1)], 1)]), Brick([Variable(b, 1)])])


def test_the_parameters():
    def shape(module, instance):
        nfold = module.formulate(instance.arrays).nfold
        return nfold.n, nfold.r, nfold.s, nfold.t, nfold.delta

    instance = generate("few-kinds", jobs=16, machines=4, cliques=5, kinds=3)
    longest = max(max(job.p) for job in instance.jobs)
    assert (len(Kinds(instance.arrays)), Kinds(instance.arrays).machine_kinds) == (3, 4)
    assert shape(nfold_by_clique, instance) == (5 + 1, 3 * 4, 3 + 4, 3 * 4 + 4, longest)
    assert shape(nfold_by_machine, instance) == (4, 3 * 5, 3 + 5, 3 * 5 + 3 + 5, longest)
    assert shape(nfold_configurations, generate(machines=5, cliques=3)) == (5, 9 + 3, 1, 16 + 9, 1)


def test_both_groupings_hold_the_same_constraints():
    def entries(nfold):
        found = nfold.matrix.tocoo()
        return {
            (nfold.constraints[r], nfold.variables[c], v)
            for r, c, v in zip(found.row, found.col, found.data, strict=True)
        }

    by_clique, by_machine = (module.formulate(KINDS.arrays).nfold for module in (nfold_by_clique, nfold_by_machine))
    assert entries(by_clique) == entries(by_machine)
    assert not any(PADDING in entry[:2] for entry in entries(by_clique))
    # The text calls (1) global; with one brick a clique it fits inside a brick.
    assert {name.symbol for name in by_clique.constraints[: by_clique.r]} == {"2"}
    views = [
        ip_names.labelled_nfold(KINDS, name, KINDS.arrays, nfold)
        for name, nfold in zip(NFOLDS[1:], (by_clique, by_machine), strict=True)
    ]
    board = matrix_story(views, ())
    drawn = [{key for key in final_shapes(board, frame) if key.startswith("entry")} for frame in (0, 1)]
    assert drawn[0] == drawn[1]
    assert len(drawn[0]) == by_clique.matrix.nnz


def test_the_objective_needs_its_corrections(solver_in_process):
    """Two machines, so the sum over machines matters; a last kind, whose next ρ is 0; and a time of 0."""
    jobs = [{"p": 4, "weight": 3, "clique": "a"}, {"p": 4, "weight": 3, "clique": "a"}, {"p": 0, "weight": 9}]
    result = recorded(Instance.from_dict({"machines": 2, "jobs": jobs}), "nfold-by-machine")
    nfold = result.steps[0].nfold
    assert [term.coefficient for term in nfold.convex.values()] == [Fraction(1, 2)] * 2
    assert (result.objective, cost_area.linear_part(result.schedule)) == (24, 12)


def test_secants_added_as_needed_reach_the_optimum(solver_in_process, monkeypatch):
    monkeypatch.setattr(secants, "ALL_AT_ONCE", 0)
    monkeypatch.setattr(secants, "OFFSETS", [0])
    for seed in range(5):
        instance = generate("few-kinds", jobs=10, machines=3, max_time=500, seed=seed)
        result = solve(instance, "nfold-by-clique", solver="highs")
        assert (result.status, result.objective) == ("optimal", solve(instance, "brute-force").objective)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("name", [*NFOLDS, "position-ip"])
def test_a_download_solves_to_the_same_value(name, suffix, solver_in_process, tmp_path):
    data = (KINDS if "by" in name else samples()["cliques-with-own-machines"]).to_dict()
    instance = Instance.from_dict(data | {"speeds": [4, 4, 4]})
    result = recorded(instance, name)
    solved = result.steps[0]
    names = ip_names.file_names(ip_names.labelled(instance, name, solved), len(solved.values))
    path = tmp_path / f"download{suffix}"
    path.write_bytes(model_file(solved, names, suffix))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    highs.run()
    assert np.isclose(highs.getObjectiveValue(), float(result.objective))


@pytest.mark.parametrize("name", NFOLDS)
def test_a_model_too_large_is_refused_with_its_size(name):
    with pytest.raises(NotApplicable, match=r"the model has [\d,]+ variables"):
        solve(generate(jobs=300, machines=40, cliques=9, max_time=10**4), name)
