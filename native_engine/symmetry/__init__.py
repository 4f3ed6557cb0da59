"""Finds symmetries of a flat model, and keeps one solution of each set that they link."""
