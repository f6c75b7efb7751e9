"""These tests read formulas in each notation, and refuse what is not plain CNF."""

import bz2
import gzip
import lzma

import pytest

from cliquesched import InstanceError, gadget
from cliquesched.formats.formulas.reader import read_formula
from tests.formats.test_tables import INPUTS

DIMACS = b"p cnf 2 2\n1 -2 0\n2 -1 0\n"


@pytest.mark.parametrize(
    "source",
    [
        r"$(x_1 \lor \neg x_2) \land (x_2 \vee \bar{x}_1)$",
        (
            r"\[ \varphi = \left( x_{1} \vee \overline{x_{2}} \right) \,\wedge\, "
            r"\bigl(x_{2} \lor \lnot{x_1}\bigr). \]"
        ),
        r"(a \lor \bar b) \cdot (b \lor \overline{a})",
        "(a ∨ b̄) ∧ (b ∨ ā)",
        "(x₁ ∨ x̅₂) ∧ (x₂ ∨ x̄₁)",
        "(a v ~b) ^ (b V ~a)",
        "(u v ~v) ^ (v v ~u)",
        "[a + b'][b + a′]",
        "p cnf 2 2\n1 -2\n2 -1\n",
        "p cnf 2 2\n1 -2\n2 -1 0\n",
        "1 -2\n2 -1\n",
        gzip.compress(DIMACS, mtime=0),
        bz2.compress(DIMACS),
        lzma.compress(DIMACS),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_one_formula_is_read_from_many_notations(source):
    formula, _ = read_formula(source)
    assert formula.clauses == ((1, -2), (2, -1))
    assert read_formula(str(formula)) == (formula, [])


@pytest.mark.parametrize(
    ("name", "clauses", "warning"),
    [
        ("overbar.txt", ((-1, 2), (1,), (-2,)), None),
        ("no-closing-zeros.cnf", ((1, 2), (-1,), (-2,)), "as the header counts them"),
        ("latex.txt", ((1, -2), (2, -1)), None),
        ("v-and-hat.txt", ((1, 2), (-1, 2)), None),
        ("packed.cnf.gz", ((1,),), None),
    ],
)
def test_formula_files_are_read_with_the_expected_warnings(name, clauses, warning):
    formula, warnings = read_formula((INPUTS / name).read_bytes())
    assert formula.clauses == clauses
    if warning is None:
        assert warnings == []
    else:
        assert warning in warnings[0]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (INPUTS / "constant.txt", '"False" is a constant'),
        (INPUTS / "weights.wcnf", "WCNF"),
        ("1 -1 0\n1 2 0\n", "WCNF"),
        ("h 1 2 0\n3 -1 0\n", "WCNF"),
        ("p wcnf 2 1 9\n9 1 2 0\n", "WCNF"),
        ("p cnf 1 1\ne 1 0\n1 0\n", "QDIMACS"),
        ("(x | 0) & y", '"0" is a constant'),
        (r"x \land \top", "is a constant"),
        ("(x | x') & ~x", "a prime may be a negation too"),
        ("(a ^ b) & c", "or exclusive or"),
        ("rīga | b", 'or the negation of "riga"'),
        ("a -> b", "Accepted signs"),
        (r"\overline{a \lor b}", "Accepted signs"),
    ],
)
def test_what_is_not_plain_cnf_is_refused_with_the_reason(source, message):
    with pytest.raises(InstanceError, match=message):
        gadget("any-cnf", source)
