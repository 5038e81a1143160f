"""Multidimensional knapsacks, Max-Cut, QUBO and NK landscapes, generated or read from published files."""
