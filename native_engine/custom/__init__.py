"""Runs users' propagators and heuristics, which are plain Python, inside the compiled engine."""
