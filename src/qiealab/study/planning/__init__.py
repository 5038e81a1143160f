"""From a checked study file to its cells, their costs and their jobs."""
