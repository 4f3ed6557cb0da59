"""Compression, told by a file's first bytes and never by its name."""

import io
import re
from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any, BinaryIO

from cpmodel.errors import InputError, UnsupportedError
from cpmodel.limits import MAX_DECOMPRESSED_BYTES

_OPENERS = {
    rb"\x1f\x8b": "gzip:open",
    rb"BZh[1-9](1AY&SY|\x17rE8P)": "bz2:open",
    rb"\xfd7zXZ": "lzma:open",
    rb"\x5d\x00\x00": "lzma:open",
}
_NOT_OPENED = {b"PK\x03\x04": "zip", b"7z\xbc\xaf": "7z", b"\x28\xb5\x2f\xfd": "Zstandard"}


def decompressed(stream: BinaryIO, head_bytes: int) -> tuple[bytes, io.BufferedReader]:
    """The first bytes of the content, and all of it. `stream` may be a pipe."""
    head = stream.read(head_bytes)
    content = _rejoined(head, stream.read)
    for magic, opener in _OPENERS.items():
        if re.match(magic, head):
            read = _guarded(resolve_name(opener)(content).read)
            head = read(head_bytes)
            return head, _rejoined(head, read)
    if kind := _NOT_OPENED.get(head[:4]):
        raise InputError(f"is a {kind} file: unpack it, or use gzip, bzip2, xz or lzma")
    return head, content


def _guarded(read: Callable[[int], bytes]) -> Callable[[int], bytes]:
    total = 0

    def guarded_read(size: int) -> bytes:
        nonlocal total
        try:
            data = read(size)
        except (MemoryError, OSError):
            raise
        except Exception as error:  # each library has an error of its own
            raise InputError(f"cannot be read: {error}") from None
        total += len(data)
        if total > MAX_DECOMPRESSED_BYTES:
            raise UnsupportedError(f"more than {MAX_DECOMPRESSED_BYTES:,} bytes once decompressed")
        return data

    return guarded_read


def _rejoined(head: bytes, read_rest: Callable[[int], bytes]) -> io.BufferedReader:
    class Rejoined(io.RawIOBase):
        unread = head

        def readable(self) -> bool:
            return True

        def readinto(self, buffer: Any) -> int:
            size = len(buffer)
            data, self.unread = self.unread[:size] or read_rest(size), self.unread[size:]
            buffer[: len(data)] = data
            return len(data)

    return io.BufferedReader(Rejoined(), 1 << 16)
