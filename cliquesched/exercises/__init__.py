"""Seeded exercises, one file a kind. Each grades by checking the answer, so any correct one counts."""
