"""Encodings of one variable's domain."""

from collections.abc import Callable

from cpmodel.domain import Domain
from encoders.domains.base import EncodedDomain
from encoders.domains.direct import DirectDomain
from encoders.domains.order import OrderDomain, full_order
from encoders.formula import Formula

ENCODINGS: dict[str, Callable[[Formula, int, Domain], EncodedDomain]] = {
    "direct": DirectDomain,
    "order": full_order,
}
MAX_ENCODED = 512  # a larger domain gets order literals, and only those that are asked for


def encode_domain(encoding: str, formula: Formula, x: int, domain: Domain) -> EncodedDomain:
    if domain.size > MAX_ENCODED:
        return OrderDomain(formula, x, domain)
    # With two values, every encoding is the same single literal.
    return (ENCODINGS[encoding] if domain.size > 2 else full_order)(formula, x, domain)
