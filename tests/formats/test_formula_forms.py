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
        r"\[ \varphi = \left( x_{1} \vee \overline{x_{2}} \right) \,\wedge\, \bigl(x_{2} \lor \lnot{x_1}\bigr). \]",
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
def test_one_formula_in_many_forms(source):
    formula = read_formula(source)[0]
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
def test_formulas_that_people_brought(name, clauses, warning):
    formula, warnings = read_formula((INPUTS / name).read_bytes())
    assert formula.clauses == clauses
    assert warning in warnings[0] if warning else warnings == []


@pytest.mark.parametrize(
    ("source", "words"),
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
def test_what_is_no_plain_formula_is_named(source, words):
    with pytest.raises(InstanceError, match=words):
        gadget("any-cnf", source)
