"""Faster forms of Classic and HSB. They follow the same law as the plain loop in `binary/classic.py`."""
