"""Whether a design that a paper prints holds, allowing for its rounding. `qiealab check` stands on this.

`target` gives the problem, `table` reads the designs, `rounding` searches the points that print alike, and
`judging` words the findings.
"""
