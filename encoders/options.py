"""The options of a `sat` worker."""

from dataclasses import dataclass

from cpmodel.options import option
from encoders.domains import ENCODINGS
from native_engine.loading.options import PropagationOptions


@dataclass(frozen=True)
class SatOptions:
    encoding: str = option("order", "how domains become literals", ENCODINGS)

    def families(self) -> frozenset[str]:
        return PropagationOptions().families()
