"""The terms of a sum."""

from cpmodel.expressions import Call, Expr


def weighted(term: Expr) -> tuple[int, Expr]:
    """Its constant factor, and the rest."""
    match term:
        case Call("mul", (int(factor), item)) | Call("mul", (item, int(factor))):
            return factor, item
        case Call("neg", (negated,)):
            factor, item = weighted(negated)
            return -factor, item
    return 1, term
