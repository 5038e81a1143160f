"""A published table that a study file names, judged like those of the built-in papers."""
