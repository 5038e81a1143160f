"""The CEC-2013 real-parameter suite (Liang, Qu, Suganthan and Hernández-Díaz, technical report 201212).

Where the organisers' program and their report disagree, this package follows the program.
"""
