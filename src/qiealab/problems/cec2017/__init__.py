"""The CEC-2017 suite, and CEC-2022, which is built the same way.

Where the organisers' programs and their reports disagree, this package follows the programs.
"""
