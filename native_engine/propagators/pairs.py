"""Reasoning on `a = b + offset` for two slots, shared by equality and element."""

from native_engine.core.explanation import Explanation
from native_engine.core.store import Store

# `narrow` adds one of these to its hint, which must be a multiple of 4.
_BY_FIXING = 0
_BY_BOUND = 1
_BY_VALUE = 2


def can_match(store: Store, a: int, b: int, offset: int) -> bool:
    if (
        store.lower[a] > offset - store.lower[b ^ 1]
        or store.lower[b] + offset > -store.lower[a ^ 1]
    ):
        return False
    size, other_size = store.count[a >> 1], store.count[b >> 1]
    if size == 0 or other_size == 0:
        return True
    if size > other_size:
        return can_match(store, b, a, -offset)
    first, sign = store.first_entry[a >> 1], -1 if a & 1 else 1
    for at in range(first, first + size):
        if store.has(b, sign * store.entry_value[store.members[at]] - offset):
            return True
    return False


def explain_mismatch(why: Explanation, a: int, b: int, offset: int) -> None:
    store = why.store
    listed = store.count[a >> 1] > 0 and store.count[b >> 1] > 0
    if listed and why.lower(a) == why.upper(a):
        why.add_fixed(a)
        why.add_absent(b, why.lower(a) - offset)
    elif listed and why.lower(b) == why.upper(b):
        why.add_fixed(b)
        why.add_absent(a, why.lower(b) + offset)
    elif why.lower(a) > why.upper(b) + offset:
        why.add_lower(b ^ 1)
        why.add_bound(a, why.upper(b) + offset + 1)
    elif why.upper(a) < why.lower(b) + offset:
        why.add_lower(b)
        why.add_bound(a ^ 1, 1 - why.lower(b) - offset)
    else:
        sign = -1 if a & 1 else 1
        for entry in range(store.first_entry[a >> 1], store.first_entry[(a >> 1) + 1]):
            own = store.entry_literal[entry] ^ 1
            other = store.value_literal(b, sign * store.entry_value[entry] - offset) ^ 1
            why.add_literal(own if why.was_true(own) and not why.is_given(other) else other)


def narrow(store: Store, a: int, b: int, offset: int, cause: int, hint: int) -> bool:
    """Leave to `a` only the values that `b + offset` has."""
    if store.count[a >> 1] and store.is_fixed(b):
        literal = store.value_literal(a, store.lower[b] + offset)
        return store.set_literal(literal, cause, hint + _BY_FIXING)
    if not (
        store.raise_lower(a, store.lower[b] + offset, cause, hint + _BY_BOUND)
        and store.raise_lower(a ^ 1, store.lower[b ^ 1] - offset, cause, hint + _BY_BOUND)
    ):
        return False
    if 0 < store.count[b >> 1] <= store.upper(b) - store.lower[b]:  # b has holes
        first, sign = store.first_entry[a >> 1], -1 if a & 1 else 1
        for at in range(first + store.count[a >> 1] - 1, first - 1, -1):
            value = sign * store.entry_value[store.members[at]]
            if not store.has(b, value - offset) and not store.remove(
                a, value, cause, hint + _BY_VALUE
            ):
                return False
    return True


def explain_narrowing(why: Explanation, a: int, b: int, offset: int) -> None:
    if why.hint & 3 == _BY_FIXING:
        why.add_fixed(b)
    elif why.hint & 3 == _BY_VALUE:
        why.add_absent(b, why.removed_value(a) - offset)
    elif why.slot == a:
        why.add_bound(b, why.need - offset)
    else:
        why.add_bound(b ^ 1, why.need + offset)
