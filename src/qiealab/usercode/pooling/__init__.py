"""Advancing the seeds of a user's algorithm together, wherever that leaves each run as it would be alone."""
