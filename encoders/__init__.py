"""Turns a flat model into clauses for PySAT, eagerly or lazily."""
