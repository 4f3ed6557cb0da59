"""The Python API. Users reach it through the names in `portfolio`, and not through this package."""
