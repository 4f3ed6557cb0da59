"""Starts our solver or an outside one, and decides what its output amounts to."""

import json
import re
import shutil
from pathlib import Path
from typing import Any, NamedTuple

from cpmodel.errors import InputError
from cpmodel.formats.compression import decompressed
from portfolio.cli import exits
from portfolio.lab.planning.campaign import Entry
from portfolio.lab.running.process import Ending, Limits, run_limited
from portfolio.lab.running.site import CLAUSEFOLIO, Site
from portfolio.lab.running.transcript import Transcript

_SLACK_SECONDS = 0.5  # for a solver to stop by itself at the limit
_REFUTED = re.compile("gave a wrong solution|ruled out a solution")  # as the referee says it
_NOT_RUNNABLE = (126, 127)  # a shell's exit statuses for a program that it cannot start


class Answer(NamedTuple):
    status: str
    objective: int | None = None
    wrong: str | None = None
    failure: str | None = None


class Outcome(NamedTuple):
    answer: Answer
    transcript: Transcript
    ending: Ending
    statistics: dict[str, Any]


def run_ours(entry: Entry, seed: int, site: Site) -> Outcome:
    """`solve` checks each solution before it prints it."""
    path, transcript = site.file.with_name("statistics.json"), Transcript()
    command = [*CLAUSEFOLIO, "solve", str(site.file), f"--stats={path}", f"--seed={seed}"]
    command += [f"--time-limit={entry.time_limit}", f"--sharing={entry.sharing}"]
    command += [f"--memory-limit={_megabytes(entry, site)}", f"--workers={entry.cores}"]
    command += [f"--worker={spec}" for spec in entry.workers]
    limits = Limits(entry.time_limit + _SLACK_SECONDS)
    ending = run_limited(command, limits, path.parent, transcript.hear)
    statistics = json.loads(path.read_text()) if path.exists() else {}
    for series in ("objectives", "bounds"):  # long, and the record has its own trajectory
        statistics.pop(series, None)
    answer = Answer(statistics.get("status", "UNKNOWN"), statistics.get("objective"))
    died = [f"{w['spec']}: {w['failure']}" for w in statistics.get("workers", []) if w["failure"]]
    complaint = ending.last_error.removeprefix("clausefolio: ")
    if ending.exit_code and _REFUTED.search(complaint):
        answer = answer._replace(wrong=complaint)
    elif not statistics or ending.exit_code == exits.FAILED:
        answer = answer._replace(failure=str(ending._replace(last_error=complaint)))
    elif died and not ending.exceeded:
        answer = answer._replace(failure=died[0])
    return Outcome(answer, transcript, ending, statistics)


def run_outside(entry: Entry, seed: int, site: Site) -> Outcome:
    megabytes, transcript = _megabytes(entry, site), Transcript()
    values = {
        "instance": _plain_copy(site.file),
        "time_limit": f"{entry.time_limit:.10g}",
        "memory_limit": megabytes,
        "cores": entry.cores,
        "seed": seed,
    }
    placeholder = re.compile(rf"\{{({'|'.join(values)})\}}")
    command = [placeholder.sub(lambda name: str(values[name[1]]), word) for word in entry.command]
    folder = entry.folder if entry.folder and entry.folder.is_dir() else site.file.parent
    try:
        limits = Limits(entry.time_limit + _SLACK_SECONDS, megabytes)
        ending = run_limited(command, limits, folder, transcript.hear)
    except OSError as error:
        raise _not_started(entry, site, f"{command[0]}: {error.strerror}") from None
    if ending.exit_code in _NOT_RUNNABLE and not transcript.status:
        raise _not_started(entry, site, ending.last_error)
    return Outcome(_checked(entry, site, transcript, ending), transcript, ending, {})


def _checked(entry: Entry, site: Site, transcript: Transcript, ending: Ending) -> Answer:
    status = transcript.status
    if ending.exceeded == "memory":
        return Answer("UNKNOWN", failure=str(ending))
    if transcript.solution is None:
        if status in ("SATISFIABLE", "OPTIMUM FOUND"):
            return Answer("UNKNOWN", failure=f"says {status} and prints no solution")
        failure = None if status or ending.exceeded else f"no answer; {ending}"
        return Answer(status or "UNKNOWN", failure=failure)
    path = site.file.with_name("solution")
    path.write_text(transcript.solution, encoding="utf-8")
    lines, check = site.read([*CLAUSEFOLIO, "check", str(site.file), str(path)], entry.time_limit)
    verdict, *details = lines[0].split() if lines else [""]
    claim = status if status in ("OPTIMUM FOUND", "UNSATISFIABLE") else "SATISFIABLE"
    if verdict == "OK":
        if claim == "UNSATISFIABLE":
            return Answer(claim, wrong="says UNSATISFIABLE after it has printed a solution")
        return Answer(claim, int(details[0]) if details else None)
    if verdict == "INVALID":
        return Answer(claim, wrong=f"its solution is wrong: {lines[1]}")
    if str(path) in check.last_error:
        cause = check.last_error.partition(str(path))[2].lstrip(",: ")
        return Answer(claim, wrong=f"its solution is malformed: {cause}")
    return Answer("UNKNOWN", failure=f"its solution cannot be checked; {check}")


def _not_started(entry: Entry, site: Site, cause: str) -> InputError:
    """It says nothing about the solver, so it is not recorded as a run."""
    return InputError(f"entry '{entry.name}' cannot start on {site.machine['host']}: {cause}")


def _megabytes(entry: Entry, site: Site) -> int:
    return entry.memory_limit or site.memory_for(entry.cores)


def _plain_copy(file: Path) -> Path:
    """Decompressed, and under a name that is safe in any command."""
    known = re.search(r"\.(wcsp|fzn)\b", file.name.lower())
    copy = file.with_name(f"plain{known[0] if known else '.xml'}")
    with file.open("rb") as source, copy.open("wb") as target:
        shutil.copyfileobj(decompressed(source, 16)[1], target)
    return copy
