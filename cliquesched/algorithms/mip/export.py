"""Write the linear form of an integer program as an LP or MPS file, which any solver can read."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from cliquesched.algorithms.mip.formulation import Formulation
from cliquesched.algorithms.mip.worker import build_pulp_model


def export_model(formulation: Formulation, stated_names: Sequence[str], suffix: str) -> bytes:
    """Return the contents of an MPS file if `suffix` is ".mps", and of an LP file otherwise.

    `stated_names` has a name for each stated variable. The variables that only the linear form has
    are called cost_1, cost_2 and so on. The objective is in the instance's own units.
    """
    program = formulation.linear_form()
    cost_unit = float(formulation.arrays.real_cost(1))
    program = replace(program, cost=program.cost * cost_unit)
    names = [stated_names[column] for column in formulation.kept]
    auxiliary_count = len(program.cost) - len(names)
    names += [f"cost_{number}" for number in range(1, auxiliary_count + 1)]
    model, _ = build_pulp_model(program.parts(), names)
    # PuLP can only write to a path.
    with tempfile.TemporaryDirectory(prefix="cliquesched-") as folder:
        path = Path(folder) / f"model{suffix}"
        if suffix == ".mps":
            model.writeMPS(str(path))
        else:
            model.writeLP(str(path))
        return path.read_bytes()
