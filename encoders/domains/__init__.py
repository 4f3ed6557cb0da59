"""Encodings of one variable's domain."""

from encoders.domains.base import EncodedDomain
from encoders.domains.direct import DirectDomain
from encoders.domains.log import LogDomain
from encoders.domains.order import ChannelledDomain, OrderDomain

ENCODINGS: dict[str, type[EncodedDomain]] = {
    "direct": DirectDomain,
    "order": OrderDomain,
    "both": ChannelledDomain,
    "log": LogDomain,
}
