"""Integer programs: their matrix form and the one runner that solves them."""
