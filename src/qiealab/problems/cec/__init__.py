"""The suites of the CEC competitions, and the base functions that they share."""
