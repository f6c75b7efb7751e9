"""The pictures on which questions are asked."""
