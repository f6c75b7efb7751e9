"""The one reader of formulas."""

from cliquesched.formats.formulas.dimacs import is_dimacs, read_dimacs
from cliquesched.formats.formulas.typed import read_typed
from cliquesched.formats.packed import unpacked
from cliquesched.formats.text import decode
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Formula


def read_formula(source: str | bytes, file_name: str = "") -> tuple[Formula, list[str]]:
    """The formula, typed or DIMACS and packed or not, and warnings."""
    limits.require_at_most(len(source), limits.FORMULA_BYTES, "bytes in the formula")
    if isinstance(source, bytes):
        source, file_name = unpacked(source, file_name, limits.FORMULA_BYTES)
    text, assumed = decode(source if isinstance(source, bytes) else source.encode(errors="replace"))
    if is_dimacs(text):
        formula, warnings = read_dimacs(
            text, file_name
        )  # Only comments can depend on the code page.
    else:
        formula, warnings = read_typed(text)
        warnings = assumed + warnings
    if not formula.clauses:
        raise InstanceError("The formula has no clauses.")
    return formula, warnings
