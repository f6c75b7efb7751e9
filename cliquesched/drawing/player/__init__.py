"""The step player's JavaScript and style."""
