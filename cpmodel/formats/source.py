"""Opens a user's file, whatever its compression and encoding, and names it in any error."""

import bz2
import codecs
import gzip
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from io import BufferedReader, TextIOWrapper
from typing import Any, TextIO, cast

from cpmodel.errors import InputError, ModelError

# Compression is told by a file's first bytes, never by its name.
_DECOMPRESSORS: dict[bytes, Callable[[BufferedReader], Any]] = {
    b"\x1f\x8b": lambda stream: gzip.GzipFile(fileobj=stream),
    b"BZh": bz2.BZ2File,
    b"\xfd7zXZ": lzma.LZMAFile,
    b"\x5d\x00\x00": lzma.LZMAFile,
}


_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_AS_LATIN_1 = "clausefolio-latin-1"


@contextmanager
def open_source(path: str) -> Iterator[TextIO]:
    """The text of `path`, or of standard input for `-`."""
    name = "standard input" if path == "-" else path
    try:
        with ExitStack() as stack:
            if path == "-":
                raw = cast(BufferedReader, sys.stdin.buffer)
            else:
                raw = stack.enter_context(open(path, "rb"))
            head = raw.peek(8)
            stream = raw
            for magic, decompressor in _DECOMPRESSORS.items():
                if head.startswith(magic):
                    stream = stack.enter_context(decompressor(raw))
            yield TextIOWrapper(stream, _encoding(stream.peek(256)), _AS_LATIN_1)
    except ModelError as error:
        raise error.at(file=name) from None
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot be read: {cause}").at(file=name) from None


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if b"\0" in head[:2]:
        return "utf-16-be" if head[0] == 0 else "utf-16-le"
    declared = _DECLARED.match(head)
    if declared is None or declared[1].lower().startswith(b"utf"):
        return "utf-8"  # a declaration that can be read as ASCII is not in UTF-16, whatever it says
    try:
        b"<".decode(declared[1].decode())
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {declared[1].decode()}", 1) from None
    return declared[1].decode()


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    """Bytes of an undeclared code page. Whichever it is, distinct names stay distinct."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1"), error.end


codecs.register_error(_AS_LATIN_1, _as_latin_1)
