"""Tables as people save and paste them. Every reader of users' tables stands on this package.

`sources.read_grid` turns a file into a `Grid` of text cells that know their places. `headings` says what
a word stands for, and `numbers` what a cell holds. A reader enters each row and column in an `Account`, as
used or as harmless, and refuses the rest. It never drops, shifts or pools on a guess.

Jobs load this package for a knapsack's items, so it imports no large library before it needs one.
"""
