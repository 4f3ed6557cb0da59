"""The log encoding: the bits of `x - min`."""

from collections.abc import Container

from cpmodel.flat.atoms import EQ, LE, Atom
from encoders import gates
from encoders.domains.base import EncodedDomain
from encoders.formula import TRUE


class LogDomain(EncodedDomain):
    def size(self) -> int:
        return 6 * len(self.domain.intervals) * (self.domain.max - self.domain.min).bit_length()

    def create(self) -> None:
        span = self.domain.max - self.domain.min
        self._bits = list(self.formula.new_variables(span.bit_length()))
        self._known: dict[tuple[int, int], int] = {}
        self.formula.add(self._within(self.domain.max))
        for left, right in self.domain.gaps():
            self.formula.add(self._within(left), -self._within(right - 1))

    def knows(self, op: int, value: int) -> bool:
        return (op & ~1, value) in self._known

    def equal(self, value: int) -> int:
        if (EQ, value) not in self._known:
            code = value - self.domain.min
            pattern = [bit if code >> place & 1 else -bit for place, bit in enumerate(self._bits)]
            self._name(EQ, value, gates.all_of(self.formula, pattern))
        return self._known[EQ, value]

    def split_after(self, value: int) -> int:
        if (LE, value) not in self._known:
            self._name(LE, value, self._within(value))
        return self._known[LE, value]

    def decode(self, true_variables: Container[int]) -> int:
        return self.domain.min + sum(w for w, bit in self.weighted_bits() if bit in true_variables)

    def _within(self, value: int) -> int:
        return gates.at_most(self.formula, self._bits, value - self.domain.min)

    def _name(self, op: int, value: int, gate: int) -> None:
        """A gate may serve several atoms, or be gone from the SAT solver: each gets a copy."""
        literal = gate
        if self.x is not None and abs(gate) != TRUE:
            literal = self.formula.new_variable(Atom(self.x, op, value))
            self.formula.extend([(-literal, gate), (literal, -gate)])
        self._known[op, value] = literal
