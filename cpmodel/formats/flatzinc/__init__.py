"""FlatZinc, the language into which MiniZinc compiles. Start at `reader.py`."""
