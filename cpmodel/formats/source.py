"""Opens a user's file, whatever its compression, and names it in any error."""

import bz2
import gzip
import lzma
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from io import BufferedIOBase, BufferedReader
from typing import cast

from cpmodel.errors import InputError, ModelError

# Compression is told by a file's first bytes, never by its name.
_DECOMPRESSORS: dict[bytes, Callable[[BufferedReader], BufferedIOBase]] = {
    b"\x1f\x8b": lambda stream: gzip.GzipFile(fileobj=stream),
    b"BZh": bz2.BZ2File,
    b"\xfd7zXZ": lzma.LZMAFile,
    b"\x5d\x00\x00": lzma.LZMAFile,
}


@contextmanager
def open_source(path: str) -> Iterator[BufferedIOBase]:
    """The decompressed bytes of `path`, or of standard input for `-`."""
    name = "standard input" if path == "-" else path
    try:
        with ExitStack() as stack:
            if path == "-":
                raw = cast(BufferedReader, sys.stdin.buffer)
            else:
                raw = stack.enter_context(open(path, "rb"))
            head = raw.peek(8)
            stream: BufferedIOBase = raw
            for magic, decompressor in _DECOMPRESSORS.items():
                if head.startswith(magic):
                    stream = stack.enter_context(decompressor(raw))
            yield stream
    except ModelError as error:
        raise error.at(file=name) from None
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot be read: {cause}").at(file=name) from None
