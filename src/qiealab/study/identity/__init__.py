"""Whether a stored run is still what today's code and data would give."""
