"""Inconsistent partial states (Lecoutre, Tabary and Vidal 2009)."""
