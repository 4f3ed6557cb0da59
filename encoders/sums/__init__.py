"""Encodings of `a sum ≤ bound`."""
