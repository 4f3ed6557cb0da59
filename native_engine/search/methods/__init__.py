"""Search methods: what becomes of a failure, and of the branch at a restart."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from native_engine.core.codes import FORWARD_CHECKING, FULL_LOOKAHEAD, NO_LOOKAHEAD
from native_engine.core.engine import Engine
from native_engine.learning.outbox import Outbox
from native_engine.search.methods.backtracking import Backtracking
from native_engine.search.methods.learning import Learning
from native_engine.search.methods.method import Method
from native_engine.search.methods.recording import IncreasingRecording, NldRecording

if TYPE_CHECKING:
    from native_engine.options import NativeOptions


class MethodEntry(NamedTuple):
    make: Callable[[Engine, Outbox, "NativeOptions"], Method]
    lookahead: int = FULL_LOOKAHEAD
    heuristic: str = "dom/wdeg"  # what `var=auto` means
    restarts: str = "geometric"  # what `restarts=auto` means


METHODS = {
    "learn": MethodEntry(Learning, heuristic="alternate", restarts="luby"),
    "bt": MethodEntry(Backtracking, NO_LOOKAHEAD),
    "fc": MethodEntry(Backtracking, FORWARD_CHECKING),
    "mac": MethodEntry(Backtracking),
    "nld": MethodEntry(NldRecording),
    "incng": MethodEntry(IncreasingRecording),
}
