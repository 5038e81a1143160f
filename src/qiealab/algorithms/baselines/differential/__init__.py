"""Differential evolution and three of its adaptive descendants."""
