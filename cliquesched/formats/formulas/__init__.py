"""This package reads Boolean formulas in conjunctive normal form (CNF).

Modules:
    reader: Decides which notation a formula is in. Other packages use only this module.
    dimacs: Reads DIMACS files.
    tokens: Splits a typed formula, in plain text, Unicode or LaTeX, into tokens.
    typed: Parses those tokens into clauses.
"""
