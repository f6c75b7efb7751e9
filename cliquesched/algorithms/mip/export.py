"""A program as an LP or MPS file, for any solver."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from cliquesched.algorithms.mip.formulation import Formulation
from cliquesched.algorithms.mip.worker import pulp_model


def model_file(formulation: Formulation, stated_names: Sequence[str], suffix: str) -> bytes:
    """The linear form that a solver is given, with its objective in the instance's own units."""
    program = formulation.linear_form()
    program = replace(program, cost=program.cost * float(formulation.arrays.real_cost(1)))
    names = [stated_names[column] for column in formulation.kept]
    names += [f"cost_{number + 1}" for number in range(len(program.cost) - len(names))]
    model, _ = pulp_model(program.parts(), names)
    with tempfile.TemporaryDirectory(prefix="cliquesched-") as folder:
        path = Path(folder) / f"model{suffix}"
        (model.writeMPS if suffix == ".mps" else model.writeLP)(str(path))
        return path.read_bytes()
