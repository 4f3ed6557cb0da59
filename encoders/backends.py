"""What each of PySAT's incremental solvers can do. Reading this does not load PySAT."""

from typing import NamedTuple


class Abilities(NamedTuple):
    pysat_class: str
    proof: str = ""  # "binary" or "text". Without a proof trace, it exports no clause
    propagates: bool = False  # whether it runs our propagators
    pauses: bool = True  # without a conflict budget, it trades only after each solution
    phases: bool = True


BACKENDS = {
    "cadical195": Abilities("Cadical195", "binary", propagates=True),
    "cadical300": Abilities("Cadical300", "binary", propagates=True),
    "cadical153": Abilities("Cadical153", "binary"),
    "cadical103": Abilities("Cadical103", "binary", phases=False),
    "ergo": Abilities("Ergo", "text", propagates=True),
    "glucose3": Abilities("Glucose3", "text"),
    "glucose4": Abilities("Glucose4", "text"),
    "glucose42": Abilities("Glucose42", "text"),
    "gluecard3": Abilities("Gluecard3", "text"),
    "gluecard4": Abilities("Gluecard4", "text"),
    "lingeling": Abilities("Lingeling", pauses=False),
    "maplechrono": Abilities("MapleChrono", "text"),
    "maplecm": Abilities("MapleCM", "text"),
    "maplesat": Abilities("Maplesat"),  # its trace numbers the variables differently
    "mergesat3": Abilities("Mergesat3"),
    "minicard": Abilities("Minicard"),
    "minisat22": Abilities("Minisat22"),
    "minisatgh": Abilities("MinisatGH"),
    "minisatep": Abilities("MinisatEP"),  # it loses solutions under our propagators
}
NOT_INCREMENTAL = ("kissat404",)
