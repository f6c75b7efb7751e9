"""Data in, picture out: Plotly figures, and storyboards for the step player."""
