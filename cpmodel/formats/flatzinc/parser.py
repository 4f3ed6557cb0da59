"""Parses a whole file. Nothing is decided yet about the model."""

import re
from typing import NamedTuple

from cpmodel.errors import InputError, ModelError, UnsupportedError
from cpmodel.formats.flatzinc import syntax
from cpmodel.formats.flatzinc.builtins import BUILTINS
from cpmodel.formats.flatzinc.declarations import Declarations
from cpmodel.formats.flatzinc.indexes import DOMAIN_EQUATION
from cpmodel.formats.flatzinc.positions import POSITIONAL
from cpmodel.formats.flatzinc.search import Search, read_search
from cpmodel.formats.flatzinc.signatures import Item, check_arguments, unknowns_in
from cpmodel.formats.flatzinc.values import NO_FLOATS, Term, Unknown
from cpmodel.formats.flatzinc.wholes import WHOLES

CALLABLE = {(name, len(each.signature)): each for name, each in [*BUILTINS, *POSITIONAL, *WHOLES]}

_KEYWORD = re.compile(r"(?:constraint|solve|predicate)\b")
_CALL = re.compile(r"\w+\s+(\w+)\s*\(([^()]*+)\)(.*)", re.DOTALL)
_PLAIN_ANNOTATIONS = re.compile(r'\s*+(?:::\s*+\w++\s*+(?:\([^()"]*+\)\s*+)?)*+')
_BY_DOMAIN = re.compile(r"::\s*domain(?:_propagation)?\b")
_SOLVE = re.compile(r"solve(.*?)\b(?:satisfy\s*+|(minimize|maximize)\b([^:()]++))", re.DOTALL)


class Goal(NamedTuple):
    objective: Term | None
    maximise: bool
    search: Search
    line: int


class Program(NamedTuple):
    declared: Declarations
    items: list[Item]
    goal: Goal


def parse(text: str) -> Program:
    text, strings = syntax.without_strings_and_comments(text)
    parser = _Parser(strings)
    line = 1
    for statement, line in syntax.statements(text):
        try:
            parser.read(statement, line)
        except ModelError as error:
            raise error.at(line=line) from None
    if parser.goal is None:
        raise InputError("the file ends without a solve item", line)
    return Program(parser.declared, parser.items, parser.goal)


class _Parser:
    def __init__(self, strings: list[str]) -> None:
        self.declared = Declarations()
        self.items: list[Item] = []
        self.goal: Goal | None = None
        self._strings = strings
        self._predicates: set[str] = set()

    def read(self, statement: str, line: int) -> None:
        keyword = _KEYWORD.match(statement)
        if keyword is None:
            self.declared.declare(statement, line)
        elif keyword[0] == "solve":
            self._solve(statement, line)
        elif (match := _CALL.fullmatch(statement)) is None:
            cause = "is not a call of one predicate; is it a MiniZinc model?"
            raise InputError(f"{syntax.quoted(statement)} {cause}")
        elif keyword[0] == "constraint":
            self._constraint(match[1], match[2], match[3], line)
        else:
            syntax.annotations(match[3])
            self._predicates.add(match[1])

    def _constraint(self, name: str, arguments: str, notes: str, line: int) -> None:
        words = syntax.members(arguments)
        # Before MiniZinc 2.3, the names of globals had no prefix.
        builtin = CALLABLE.get((name, len(words))) or CALLABLE.get((f"fzn_{name}", len(words)))
        if builtin is None:
            raise self._refusal(name, len(words))
        args = list(map(self.declared.scope.__getitem__, words))
        check_arguments(name, builtin.signature, args)
        for unknown in unknowns_in(args):
            unknown.uses += 1
        if name == "int_lin_eq" and _BY_DOMAIN.search(notes):
            builtin = DOMAIN_EQUATION
        self.items.append(Item(name, builtin, args, line, self._label(notes)))

    def _label(self, text: str) -> str | None:
        """The name that the user gave a constraint."""
        if not _PLAIN_ANNOTATIONS.fullmatch(text):
            args = dict(syntax.annotations(text)).get("mzn_constraint_name", [])
            if match := re.fullmatch(r'\s*"(\d+)"\s*', ",".join(args)):
                return self._strings[int(match[1])]
        return None

    def _refusal(self, name: str, count: int) -> ModelError:
        if arities := [str(arity) for known, arity in CALLABLE if known == name]:
            return InputError(f"{name} takes {' or '.join(arities)} arguments, not {count}")
        if "float" in name:
            return UnsupportedError(NO_FLOATS)
        if name in self._predicates or re.match("(array_(var_)?)?set_", name):
            advice = "compile the model with `minizinc --solver clausefolio`"
            return UnsupportedError(f"the constraint {name}; {advice}")
        return InputError(f"{name} is not a known constraint")

    def _solve(self, statement: str, line: int) -> None:
        if self.goal:
            raise InputError("a second solve item")
        match = _SOLVE.fullmatch(statement)
        if match is None:
            raise InputError("solve needs one of satisfy, minimize X and maximize X")
        objective = self.declared.scope[match[3]] if match[2] else None
        if not isinstance(objective, int | Unknown | None):
            raise InputError(f"the objective {syntax.quoted(match[3])} is not an integer")
        search = read_search(syntax.annotations(match[1]), self.declared.scope)
        self.goal = Goal(objective, match[2] == "maximize", search, line)
