"""Shapes and storyboards, their look, and the writers and the player that show them."""
