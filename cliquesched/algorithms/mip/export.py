"""A program as an LP or MPS file, for any solver."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from cliquesched.algorithms.mip.program import Solved
from cliquesched.algorithms.mip.worker import pulp_model


def model_file(solved: Solved, names: Sequence[str], suffix: str) -> bytes:
    """The program that was solved, with its objective in the instance's own units."""
    program = replace(solved.program, cost=solved.program.cost * float(solved.arrays.real_cost(1)))
    model, _ = pulp_model(program.parts(), names)
    with tempfile.TemporaryDirectory(prefix="cliquesched-") as folder:
        path = Path(folder) / f"model{suffix}"
        (model.writeMPS if suffix == ".mps" else model.writeLP)(str(path))
        return path.read_bytes()
