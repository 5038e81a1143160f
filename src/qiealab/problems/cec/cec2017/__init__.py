"""The CEC-2017 suite, and the parts from which CEC-2022 is built too.

Where the organisers' programs and their reports disagree, this package follows the programs.
"""
