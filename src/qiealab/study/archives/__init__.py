"""Compact, immutable files of finished runs, small enough to commit."""
