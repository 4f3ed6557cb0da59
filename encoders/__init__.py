"""Turns a flat model into clauses for PySAT: domains at once, other constraints on demand."""
