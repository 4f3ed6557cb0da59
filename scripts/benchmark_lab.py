"""How long a campaign of 10,000 recorded runs takes to resume, and its report to write and open.

.venv/bin/python scripts/benchmark_lab.py NEW-FOLDER

Four real runs are copied to 1,250 instances and two seeds, with random times.
"""

import random
import resource
import shutil
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import sync_playwright

from portfolio.lab.planning.instances import find_instances
from portfolio.lab.store.folder import Folder

EXAMPLE = Path(__file__).parents[1] / "examples" / "workshop.xml"
ENTRIES = ["--encodings", "direct,order", "--sharing", "none,size"]


def clausefolio(*arguments: object) -> str:
    start, before = time.monotonic(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [Path(sys.executable).with_name("clausefolio"), *map(str, arguments)]
    subprocess.run(command, capture_output=True, check=True)
    cpu = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return f"{time.monotonic() - start:.2f} s, {cpu:.2f} s of CPU"


def fill(study: Folder, instances: Path) -> None:
    clausefolio("compare", EXAMPLE, *ENTRIES, "--out", study.path)
    for number in range(1250):
        (instances / f"{number}.xml").write_text(f"{EXAMPLE.read_text()}<!-- {number} -->")
    records, (profile,), rng = study.runs.read(), study.profiles.read(), random.Random(0)
    copies = {instance: 10 ** rng.uniform(-1, 1) for instance in find_instances([instances])}
    study.profiles.rewrite(replace(profile, sha256=copy.sha256) for copy in copies)
    study.runs.rewrite(
        replace(r, instance=name, sha256=sha256, seed=seed, seconds=seconds * rng.uniform(0.5, 2))
        for (name, _, sha256), seconds in copies.items()
        for r in records
        for seed in range(2)
    )


def browse(report: Path) -> None:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        meter = page.context.new_cdp_session(page)
        meter.send("Performance.enable", {"timeDomain": "threadTicks"})
        steps = {
            "open": lambda: page.goto(report.resolve().as_uri(), timeout=0),
            "sort": page.locator("#instances th button").last.click,
            "replot": lambda: page.get_by_label("Up", exact=True).select_option(index=2),
        }
        before = 0.0
        for name, step in steps.items():
            step()
            page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
            metrics = {
                m["name"]: m["value"] for m in meter.send("Performance.getMetrics")["metrics"]
            }
            print(f"{name:7} {metrics['TaskDuration'] - before:.2f} s of the page's thread")
            before = metrics["TaskDuration"]


if __name__ == "__main__":
    if len(sys.argv) != 2 or Path(sys.argv[1]).exists():
        sys.exit(__doc__)
    study, instances = Folder(Path(sys.argv[1])), Path(sys.argv[1], "instances")
    instances.mkdir(parents=True)
    fill(study, instances)
    print("resume ", clausefolio("compare", instances, *ENTRIES, "--seeds=2", "--out", study.path))
    print("report ", clausefolio("report", study.path))
    print(f"size    {(study.path / 'report.html').stat().st_size / 1e6:.1f} MB")
    browse(study.path / "report.html")
