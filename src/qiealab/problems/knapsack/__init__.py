"""The 0-1 knapsack problem, its repair, its best profit and its files."""

from qiealab.problems.knapsack.problem import PROBLEMS, is_authors_instance, knapsack, random_items

__all__ = ["PROBLEMS", "is_authors_instance", "knapsack", "random_items"]
