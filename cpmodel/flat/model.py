"""What the parent hands to every worker."""

from collections.abc import Sequence
from dataclasses import dataclass

from cpmodel.domain import Domain
from cpmodel.flat.atoms import View
from cpmodel.flat.kernel import KernelConstraint


@dataclass
class FlatModel:
    """Its solutions, cut to the first `declared` variables, are exactly those of the model.

    One solution of the model may extend to the introduced variables in several ways.
    No domain is empty: a model known to have no solution holds the empty clause.
    """

    domains: list[Domain]
    constraints: list[KernelConstraint]
    declared: int
    cost: View | None = None  # to be minimised
    arrays: Sequence[Sequence[int]] = ()  # the variables that the user declared together
