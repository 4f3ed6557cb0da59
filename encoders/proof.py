"""Reads added clauses from a binary DRAT trace.

A record is `a` (added) or `d` (deleted), its literals, and a zero byte. A literal is the number
`2 * variable + negated`, seven bits to a byte from the lowest, with the top bit set on all but the
last byte.
"""

import re


def short_lemmas(trace: bytes, max_size: int) -> list[list[int]]:
    short_record = re.compile(rb"\0a((?:[\x80-\xff]*+[\x01-\x7f]){1,%d}+)(?=\0)" % max_size)
    return [_literals(record) for record in short_record.findall(b"\0" + trace)]


def _literals(record: bytes) -> list[int]:
    literals, code, shift = [], 0, 0
    for byte in record:
        code |= (byte & 0x7F) << shift
        shift += 7
        if byte < 0x80:
            literals.append(-(code >> 1) if code & 1 else code >> 1)
            code = shift = 0
    return literals
