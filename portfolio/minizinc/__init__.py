"""Clausefolio as a MiniZinc solver: its library, its configuration, and the program they name."""
