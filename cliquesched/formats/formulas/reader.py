"""This module reads a CNF formula in any accepted notation."""

from cliquesched.formats.formulas.dimacs import is_dimacs, read_dimacs
from cliquesched.formats.formulas.typed import read_typed
from cliquesched.formats.packed import decompress
from cliquesched.formats.text import decode
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Formula


def read_formula(source: str | bytes, file_name: str = "") -> tuple[Formula, list[str]]:
    """Return the formula in `source`, and a warning for each thing that had to be assumed.

    Args:
        source: A typed formula or DIMACS, as text or as a file's bytes, which may be compressed.
        file_name: The file's name, if any. It serves only to recognise the suffix `.wcnf`.

    Raises:
        InstanceError: The source is not a plain CNF formula with at least one clause.
    """
    limits.require_at_most(len(source), limits.MAX_FORMULA_BYTES, "bytes in the formula")
    if isinstance(source, bytes):
        raw, file_name = decompress(source, file_name, limits.MAX_FORMULA_BYTES)
    else:
        raw = source.encode(errors="replace")
    text, encoding_warnings = decode(raw)
    if is_dimacs(text):
        # In DIMACS only comments depend on the encoding, so a warning about it is left out.
        formula, warnings = read_dimacs(text, file_name)
    else:
        formula, syntax_warnings = read_typed(text)
        warnings = encoding_warnings + syntax_warnings
    if not formula.clauses:
        raise InstanceError("The formula has no clauses.")
    return formula, warnings
