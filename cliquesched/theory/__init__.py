"""This package holds the mathematics: results, definitions, explanations and the complexity map."""
