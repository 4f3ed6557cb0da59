"""The constraints of the flat model. Variables are numbers."""

from cpmodel.flat.kernel.implied import (
    BinPacking,
    Cardinality,
    Disjunctive,
    Implied,
    IncreasingNValues,
    NValues,
)
from cpmodel.flat.kernel.primitive import (
    ENUMERABLE,
    AllDifferent,
    Circuit,
    Clause,
    Cumulative,
    Custom,
    Element,
    Equality,
    Linear,
    Maximum,
    Primitive,
    Product,
    Table,
    Task,
)
from cpmodel.flat.kernel.soft import CostTable, SoftTables
from cpmodel.flat.kernel.structured import (
    Box,
    Boxes,
    Channel,
    Conflicts,
    Diagram,
    Lex,
    Precedence,
    Structured,
)

__all__ = [
    "ENUMERABLE",
    "AllDifferent",
    "BinPacking",
    "Box",
    "Boxes",
    "Cardinality",
    "Channel",
    "Circuit",
    "Clause",
    "Conflicts",
    "CostTable",
    "Cumulative",
    "Custom",
    "Diagram",
    "Disjunctive",
    "Element",
    "Equality",
    "Implied",
    "IncreasingNValues",
    "KernelConstraint",
    "Lex",
    "Linear",
    "Maximum",
    "NValues",
    "Precedence",
    "Primitive",
    "Product",
    "SoftTables",
    "Structured",
    "Table",
    "Task",
]

KernelConstraint = Primitive | Structured | Implied
