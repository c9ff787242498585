"""The search of DPLL, kept as a tree so that it can be drawn. Each short cut can be switched on by itself."""

from math import prod
from typing import NamedTuple

from tutorlib.counting.cnf import WeightedCNF, as_cnf
from tutorlib.counting.dpll import Clauses, components, tidy, variables_of
from tutorlib.errors import TooLargeError
from tutorlib.exact import Number

MAX_NODES = 63


class Node(NamedTuple):
    """Some clauses, and their weighted `count` over `variables`.

    `kind` is "conflict", "solved" or "cached" for a leaf, and otherwise "branch", "forced" or "split".
    Each child comes with the literal that leads to it, which is 0 for a part of a split.
    """

    kind: str
    clauses: Clauses
    variables: frozenset[int]
    count: Number
    children: tuple[tuple[int, "Node"], ...] = ()

    @property
    def size(self) -> int:
        return 1 + sum(child.size for _, child in self.children)


def _assign(clauses: Clauses, literal: int) -> Clauses:
    """What is left once `literal` is true. Its clauses go, and its negation goes from the rest."""
    return tuple(tuple(k for k in clause if k != -literal) for clause in clauses if literal not in clause)


def search_tree(cnf: WeightedCNF, propagate: bool = False, split: bool = False, cache: bool = False) -> Node:
    """The tree of a search that always branches on the first variable that is still in a clause.

    >>> tree = search_tree(WeightedCNF(["a", "b"], [[1, 2]]), propagate=True)
    >>> tree.count, [(literal, child.kind) for literal, child in tree.children]
    (3, [(-1, 'forced'), (1, 'solved')])
    """
    cnf = as_cnf(cnf)
    seen: dict[tuple[frozenset[tuple[int, ...]], frozenset[int]], Number] = {}
    nodes = 0

    def visit(clauses: Clauses, variables: frozenset[int]) -> Node:
        nonlocal nodes
        if (nodes := nodes + 1) > MAX_NODES:
            raise TooLargeError(f"This search has over {MAX_NODES} nodes, too many to draw. Use fewer variables.")
        if () in clauses:
            return Node("conflict", clauses, variables, 0 * cnf.one)
        if not clauses:
            free = (cnf.weight(k) + cnf.weight(-k) for k in variables)
            return Node("solved", clauses, variables, prod(free, start=cnf.one))
        key = frozenset(clauses), variables
        if cache and key in seen:
            return Node("cached", clauses, variables, seen[key])
        node = expand(clauses, variables)
        seen[key] = node.count
        return node

    def expand(clauses: Clauses, variables: frozenset[int]) -> Node:
        unit = next((clause for clause in clauses if propagate and len(clause) == 1), None)
        mentioned = variables_of(clauses)
        if split and not unit and len(parts := components(clauses)) > 1:
            apart = [visit(part, frozenset(variables_of(part))) for part in parts]
            apart += [visit((), variables - mentioned)] if variables - mentioned else []
            return Node("split", clauses, variables, prod(part.count for part in apart), tuple((0, p) for p in apart))
        literals = unit or (-min(mentioned), min(mentioned))
        cases = tuple((k, visit(_assign(clauses, k), variables - {abs(k)})) for k in literals)
        total = sum(cnf.weight(k) * child.count for k, child in cases)
        return Node("forced" if unit else "branch", clauses, variables, total, cases)

    return visit(tidy(cnf.clauses), frozenset(range(1, len(cnf.names) + 1)))
