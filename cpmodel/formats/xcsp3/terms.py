"""Gives the text of an element its meaning: expressions, lists, matrices and conditions."""

import re
from collections.abc import Sequence

from cpmodel.constraints.base import Condition
from cpmodel.domain import Domain
from cpmodel.errors import InputError, ModelError, UnsupportedError
from cpmodel.expressions import OPERATORS, Call, Expr, Member, Variable, call
from cpmodel.formats.xcsp3.node import Node
from cpmodel.formats.xcsp3.syntax import Group, Tree, parse_integer, parse_interval, parse_trees
from cpmodel.formats.xcsp3.variables import MAX_VARIABLES, select
from cpmodel.model import Model

Term = Expr | Domain

ORDERS = ("lt", "le", "ge", "gt")
_SET_AND_REAL_OPERATORS = frozenset(
    [
        "card",
        "union",
        "inter",
        "diff",
        "sdiff",
        "hull",
        "djoint",
        "subset",
        "subseq",
        "supseq",
        "supset",
        "convex",
        "fdiv",
        "fmod",
        "sqrt",
        "nroot",
        "exp",
        "ln",
        "log",
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "sinh",
        "cosh",
        "tanh",
    ]
)
_REPEAT = re.compile(r"([+-]?[0-9]+)x([0-9]+)")


class Terms:
    """Reads under the model's names and, inside a group or slide, the current arguments."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.arguments: Sequence[Term] = ()
        self.first_unnamed = 0  # where `%...` starts in `arguments`
        self._words: dict[str, list[Term]] = {x.name: [x] for x in model.variables}

    def terms(self, node: Node) -> list[Term]:
        try:
            return self._expand_all(node.parsed(parse_trees))
        except ModelError as error:
            raise error.at(line=node.line) from None

    def exprs(self, node: Node) -> list[Expr]:
        return _exprs(self.terms(node))

    def expr(self, node: Node) -> Expr:
        exprs = self.exprs(node)
        if len(exprs) != 1:
            raise InputError(f"<{node.tag}> takes one value, not {len(exprs)}", node.line)
        return exprs[0]

    def integers(self, node: Node) -> list[int]:
        return integers(self.exprs(node), node)

    def rows(self, node: Node) -> list[list[Expr]]:
        """A matrix: `(a,b)(c,d)` or `x[][]`."""
        trees = node.parsed(parse_trees)
        if len(trees) == 1 and isinstance(trees[0], str):
            shape, cells = select(self.model, trees[0])
            present: list[Expr] = [cell for cell in cells if cell]
            if len(shape) != 2 or len(present) != len(cells):
                raise InputError(f"{trees[0]} is not a full matrix", node.line)
            return [present[i : i + shape[1]] for i in range(0, len(cells), shape[1])]
        rows = [_exprs(self._expand_all(items)) for items in tuples(node, trees)]
        if len(set(map(len, rows))) != 1:
            raise InputError(f"<{node.tag}> needs tuples of one length", node.line)
        return rows

    def conditions(self, node: Node) -> list[Condition]:
        return [self._condition(items, node) for items in tuples(node, node.parsed(parse_trees))]

    def condition(self, node: Node) -> Condition:
        conditions = self.conditions(node)
        if len(conditions) != 1:
            raise InputError("a condition is one pair such as (le,10)", node.line)
        return conditions[0]

    def _condition(self, items: list[Tree], node: Node) -> Condition:
        operands = self._expand_all(items[1:])
        if len(operands) == 1 and isinstance(items[0], str):
            op = items[0].lower()
            is_set = isinstance(operands[0], Domain)
            if op in (("in", "notin") if is_set else (*ORDERS, "eq", "ne")):
                return Condition(op, operands[0])
        raise InputError("a condition is a pair such as (le,10) or (in,1..5)", node.line)

    def _expand_all(self, trees: list[Tree]) -> list[Term]:
        terms: list[Term] = []
        for tree in trees:
            if isinstance(tree, Group):
                terms.append(self._apply(tree))
            elif tree[0] == "%":
                terms += self._parameter(tree)
            else:
                if tree not in self._words:
                    self._words[tree] = self._word(tree)
                terms += self._words[tree]
        return terms

    def _parameter(self, word: str) -> Sequence[Term]:
        if word == "%..." and self.arguments:
            return self.arguments[self.first_unnamed :]
        if not word[1:].isdecimal() or int(word[1:]) >= len(self.arguments):
            raise InputError(f"no argument is given for {word}")
        return [self.arguments[int(word[1:])]]

    def _word(self, word: str) -> list[Term]:
        if word in self.model.symbols:
            return [self.model.symbols[word]]
        if repeat := _REPEAT.fullmatch(word):
            if parse_integer(repeat[2]) > MAX_VARIABLES:
                raise UnsupportedError(f"{word}: a list of more than {MAX_VARIABLES:,} values")
            return [parse_integer(repeat[1])] * int(repeat[2])
        if word[0] in "+-0123456789":
            return [Domain([parse_interval(word)]) if ".." in word else parse_integer(word)]
        if word in ("true", "false"):
            return [int(word == "true")]
        return [cell for cell in select(self.model, word).cells if cell]

    def _apply(self, group: Group) -> Term:
        op = group.head
        if op in ("in", "notin"):
            member = self._membership(group)
            return member if op == "in" else call("not", member)
        if op in _SET_AND_REAL_OPERATORS:
            raise UnsupportedError(f"the operator {op}")
        operands = self._expand_all(group.items)
        if op == "set":
            return _constant_set(operands)
        if op not in OPERATORS or op[0] == "#":
            raise InputError(f"unknown operator '{op}'" if op else "unexpected '('")
        _, arity, variadic = OPERATORS[op]
        if len(operands) < arity or (len(operands) > arity and not variadic):
            wanted = f"at least {arity}" if variadic else arity
            raise InputError(f"{op} has {len(operands)} operands and takes {wanted}")
        return Call(op, tuple(_exprs(operands)))

    def _membership(self, group: Group) -> Expr:
        subjects, last = _exprs(self._expand_all(group.items[:-1])), group.items[-1:]
        if len(subjects) == 1:
            if isinstance(last[0], Group) and last[0].head == "set":
                last = last[0].items
            elif not isinstance(self._expand_all(last)[0], Domain):
                raise InputError(f"{group.head} takes a value and a set")
            options = self._expand_all(last)
            if all(isinstance(option, int | Domain) for option in options):
                return Member(subjects[0], _constant_set(options))
            return Call("or", tuple(call("eq", subjects[0], e) for e in _exprs(options)))
        raise InputError(f"{group.head} takes a value and a set")


def tuples(node: Node, trees: list[Tree]) -> list[list[Tree]]:
    found = [tree.items for tree in trees if isinstance(tree, Group) and not tree.head]
    if len(found) != len(trees):
        raise InputError(f"<{node.tag}> takes tuples in parentheses", node.line)
    return found


def integers(exprs: list[Expr], node: Node) -> list[int]:
    constants = [expr for expr in exprs if isinstance(expr, int)]
    if len(constants) != len(exprs):
        raise UnsupportedError(f"<{node.tag}> with variables in place of integers", node.line)
    return constants


def _exprs(terms: list[Term]) -> list[Expr]:
    exprs = [term for term in terms if not isinstance(term, Domain)]
    if len(exprs) != len(terms):
        raise InputError("a set or range stands where a single value is needed")
    return exprs


def _constant_set(members: list[Term]) -> Domain:
    parts = []
    for member in members:
        if isinstance(member, Variable | Call | Member):
            raise UnsupportedError("a set that holds variables, outside in and notin")
        parts.append(member if isinstance(member, Domain) else Domain.of([member]))
    return Domain.union(parts)
