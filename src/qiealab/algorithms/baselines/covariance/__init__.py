"""CMA-ES in plain NumPy, for many seeds at once."""
