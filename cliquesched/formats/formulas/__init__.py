"""Formulas as people type them, and DIMACS as it really comes."""
