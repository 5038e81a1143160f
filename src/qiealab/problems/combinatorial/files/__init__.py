"""The formats in which the combinatorial problems are published."""
