"""Runs each worker spec alone on each file, and prints a Markdown table that compares them."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from cpmodel.flatten import flatten
from cpmodel.formats.xcsp3.reader import read_xcsp3

COMMAND = Path(sys.executable).with_name("clausefolio")
Run = dict[str, Any]


def uses(file: str, kind: str) -> bool:
    if kind == "satisfaction":
        return read_xcsp3(file).objective is None
    flat = flatten(read_xcsp3(file), {kind})
    return any(getattr(c, "family", type(c).__name__.lower()) == kind for c in flat.constraints)


def solve(file: str, spec: str, limit: float) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        stats = Path(scratch, "stats.json")
        options = ["--worker", spec, "--time-limit", str(limit), "--stats", stats]
        subprocess.run([COMMAND, "solve", file, *options], stdout=subprocess.DEVNULL, check=True)
        run: Run = json.loads(stats.read_text())
    unproved = run["status"] == "SATISFIABLE" and run["objective"] is not None
    run["solved"] = run["status"] != "UNKNOWN" and not unproved
    print(Path(file).name, spec, run["status"], run["objective"], run["seconds"], file=sys.stderr)
    return run | run["workers"][0]


def geometric_mean(values: list[float]) -> str:
    return f"{statistics.geometric_mean(values):.1f}" if values else "-"


def print_table(runs: dict[str, list[Run]], limit: float) -> None:
    """Conflicts are over the files that all solve, and sizes over those where all learn."""
    files = range(len(next(iter(runs.values()))))
    learners = [own for own in runs.values() if any(run.get("learned") for run in own)]
    solved = [i for i in files if all(own[i]["solved"] for own in runs.values())]
    learned = [i for i in files if all(own[i].get("learned") for own in learners)]
    print(f"| Spec | Solved of {len(files)} | PAR2 (s) | Conflicts | Clause size |")
    print("|---|---|---|---|---|")
    for spec, own in runs.items():
        count = sum(run["solved"] for run in own)
        par2 = statistics.mean(run["seconds"] if run["solved"] else 2 * limit for run in own)
        conflicts = geometric_mean([own[i]["conflicts"] + 1 for i in solved])
        sizes = [own[i]["learned_atoms"] / own[i]["learned"] for i in learned if own in learners]
        print(f"| `{spec}` | {count} | {par2:.2f} | {conflicts} | {geometric_mean(sizes)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--spec", action="append", required=True, help="repeat for each spec")
    parser.add_argument("--limit", type=float, default=20, help="seconds a run (default 20)")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once (default 1)")
    parser.add_argument("--only", help="satisfaction, or a constraint option such as lex")
    args = parser.parse_args()
    files = [file for file in args.files if not args.only or uses(file, args.only)]
    if not files:
        parser.error("no file is left")
    with ThreadPoolExecutor(args.jobs) as pool:
        futures = {s: [pool.submit(solve, f, s, args.limit) for f in files] for s in args.spec}
    print_table({spec: [f.result() for f in own] for spec, own in futures.items()}, args.limit)


if __name__ == "__main__":
    main()
