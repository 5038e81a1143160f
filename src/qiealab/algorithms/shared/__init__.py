"""Helpers that both QIEAs and baselines use."""
