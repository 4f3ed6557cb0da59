"""The entry point. It starts the clock and takes the signals before anything slow is imported."""

import gc
import os
import sys

from portfolio.cli.stopwatch import Stopwatch


def main() -> None:
    stopwatch = Stopwatch()
    # A model is millions of objects that live to the end and hold no cycles.
    gc.disable()
    # Its expressions nest 1,000 deep, and each level takes several calls to rewrite.
    sys.setrecursionlimit(30_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy's idle threads would delay the start
    from portfolio.cli.commands import app

    app(obj=stopwatch)
