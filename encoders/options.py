"""The options of a `sat` worker."""

from dataclasses import dataclass

from cpmodel.options import option
from encoders.domains import ENCODINGS


@dataclass(frozen=True)
class SatOptions:
    encoding: str = option("order", "how domains become literals", ENCODINGS)
