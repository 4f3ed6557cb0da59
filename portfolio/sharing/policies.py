"""Sharing policies. Solutions and objective bounds are relayed under every one."""

from dataclasses import dataclass

from cpmodel.options import option


@dataclass(frozen=True)
class NoSharing:
    @property
    def limit(self) -> int:
        return 0


@dataclass(frozen=True)
class BySize:
    limit: int = option(8, "the most atoms in a shared clause", range(1, 1001))


Policy = NoSharing | BySize
POLICIES: dict[str, type[Policy]] = {"none": NoSharing, "size": BySize}
DEFAULT_POLICY = "size"
