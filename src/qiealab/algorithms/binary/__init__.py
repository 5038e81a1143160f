"""Algorithms that observe Q-bits as bit strings, each to be read beside its paper."""
