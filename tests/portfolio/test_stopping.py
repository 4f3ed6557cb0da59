"""Limits, signals and dying workers."""

import os
import signal
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.instances import COMMAND, clausefolio, instance, lines_of, pigeons


@contextmanager
def solving(path):
    """A solve that has printed its first solution, and the process ids of its two workers."""
    command = [COMMAND, "solve", path, "--workers", "2", "--time-limit", "100"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **pipes) as process:
        try:
            assert process.stdout.readline().startswith("o ")
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
            yield process, [int(pid) for pid in children.split()]
        finally:
            process.kill()


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


@pytest.fixture
def endless(write):
    return write(pigeons(30, optimise=True))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_a_signal_prints_the_best_solution(endless, number, send):
    with solving(endless) as (process, workers):
        send(process.pid, number)
        output, errors = process.communicate(timeout=30)
    assert (process.returncode, errors) == (0, "")
    assert (lines_of(output, "s"), lines_of(output, "c")) == (["SATISFIABLE"], [])
    assert len(lines_of(output, "v")) == 1
    assert len(workers) == 2
    assert not any(map(is_running, workers))


def test_the_time_limit_ends_a_search_without_a_solution(write):
    run = clausefolio("solve", write(pigeons(30)), "--time-limit", 1)
    assert (run.returncode, run.stdout) == (0, "s UNKNOWN\n")


def test_the_time_limit_ends_the_reading():
    command = [COMMAND, "solve", "-", "--time-limit", "1"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.wait(30) == 0
        assert process.stdout.read() == b"s UNKNOWN\n"


def test_an_unfinished_count_says_so(write):
    path = write(instance("", '<array id="x" size="[60]"> 0 1 </array>'))
    output = clausefolio("solve", path, "--count", "--time-limit", 1).stdout
    assert lines_of(output, "d")[0] == "INCOMPLETE EXPLORATION"


def test_when_every_worker_dies_the_best_solution_is_kept(endless):
    with solving(endless) as (process, workers):
        for pid in workers:
            os.kill(pid, signal.SIGKILL)
        output, errors = process.communicate(timeout=30)
    assert (process.returncode, lines_of(output, "s")) == (1, ["SATISFIABLE"])
    assert [line.endswith("killed by signal 9") for line in lines_of(output, "c")] == [True, True]
    assert "every worker failed" in errors


def test_workers_end_when_the_coordinator_is_killed(endless):
    with solving(endless) as (process, workers):
        process.kill()
        process.wait()
    deadline = time.monotonic() + 30
    while any(map(is_running, workers)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not any(map(is_running, workers))
