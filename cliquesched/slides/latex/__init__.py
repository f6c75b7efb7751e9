"""The steps that turn a lecture's LaTeX into the smaller language that math-core typesets."""
