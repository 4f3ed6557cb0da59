"""Turns failures into nogoods, and decides which to keep."""
