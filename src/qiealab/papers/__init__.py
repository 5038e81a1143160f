"""Per paper: its published values, its claims, and its own tables and figures.

Each paper's folder has the same names for the same jobs. `matching` finds our runs for a published value,
`paper` judges it, `causes` explains a mismatch, and `contradictions` finds what cannot be right as printed.
`claims`, `tables` and `figures` are a module each, or a package where one would be too long.
"""
