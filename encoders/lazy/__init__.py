"""Lazy clause generation: the native propagators, run for a SAT solver."""
