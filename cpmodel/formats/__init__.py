"""Readers and writers of problem and solution files."""

import re
from pkgutil import resolve_name
from typing import TYPE_CHECKING, NamedTuple

from cpmodel.errors import InputError
from cpmodel.formats.source import FilePath, Source, open_source
from cpmodel.limits import allow_deep_expressions

if TYPE_CHECKING:
    from cpmodel.model import Model


class Format(NamedTuple):
    opening: str  # a pattern for the start of the text, after any white space
    reader: str  # `module:function`, from a `Source` to a `Model`; imported only when needed


# The first whose opening matches reads the file.
FORMATS = {
    "XCSP3": Format(r"<", "cpmodel.formats.xcsp3.reader:parse_xcsp3"),
    "FlatZinc": Format(
        r"%|/\*|(int|bool|float|array|solve)\s*[:[]|set\s+of\b|var\b.{0,40}(:|\{|\.\.)"
        r"|(predicate|constraint|solve|include)\s++\D",
        "cpmodel.formats.flatzinc.reader:parse_flatzinc",
    ),
    "WCSP": Format(r"(#[^\r\n]*\s+)*+\S+(\s+\+?\d+){2}", "cpmodel.formats.wcsp.reader:parse_wcsp"),
}


def read_model(path: FilePath) -> "Model":
    """The model in `path`, or on standard input for `-`. The content tells the format."""
    allow_deep_expressions()
    with open_source(path) as source:
        model: Model = resolve_name(FORMATS[format_of(source)].reader)(source)
        return model


def format_of(source: Source) -> str:
    """A key of `FORMATS`."""
    head = source.head.lstrip()
    if not head:
        raise InputError("the file is empty")
    for name, known in FORMATS.items():
        if re.match(known.opening, head):
            return name
    line = 1 + source.head.count("\n", 0, len(source.head) - len(head))
    start = head.splitlines()[0][:30]
    raise InputError(f"not in a known format ({', '.join(FORMATS)}): it starts {start!r}", line)
