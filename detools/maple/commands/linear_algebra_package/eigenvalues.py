"""Eigenvalues, eigenvectors and the Jordan form."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import symengine

from detools.calculus import linear_algebra
from detools.calculus.simplify import is_zero
from detools.errors import UnsupportedError
from detools.functions import numeric
from detools.functions.nodes import Expr
from detools.maple import arguments, arrays
from detools.maple.arguments import brief, members
from detools.maple.assignment import target_named
from detools.maple.commands.linear_algebra_package.shared import exact_square, named
from detools.maple.exactness import has_floats, like_input
from detools.maple.traversal import leaves
from detools.maple.values import (
    NULL,
    List,
    Relation,
    Set,
    Value,
    is_name,
    make_matrix,
    make_sequence,
    make_vector,
    sequence_items,
)

if TYPE_CHECKING:
    from detools.maple.evaluator import Evaluator


def _is_in_floats(matrix: Value) -> bool:
    return has_floats(matrix) and all(map(numeric.is_numerical, leaves(matrix)))


def _output(options: Sequence[Value]) -> str:
    if any(not isinstance(option, Relation) and not is_name(option) for option in options):
        raise UnsupportedError("the generalized eigenvalue problem is not supported")
    return brief(dict(filter(None, map(arguments.option, options))).get("output", NULL))


def _eigenvalues(evaluator: Evaluator, matrix: Value) -> list[Expr]:
    if _is_in_floats(matrix):
        return [value for value, _ in linear_algebra.float_eigenvectors(exact_square(matrix), evaluator.scope.digits)]
    rows = exact_square(matrix)
    values = sorted(linear_algebra.eigenvalues(rows), key=partial(_diagonal_place, rows))
    return [like_input(evaluator, value, matrix) for value in values]


def _diagonal_place(rows: list[list[Expr]], value: Expr) -> int:
    """The eigenvalues of a triangular matrix come in the order of its diagonal."""
    sides = (rows, arrays.transposed(rows))
    if not any(all(entry == 0 for i, row in enumerate(side) for entry in row[:i]) for side in sides):
        return 0
    return next((i for i, row in enumerate(rows) if is_zero(row[i] - value)), 0)


@named("Eigenvalues")
def eigenvalues(evaluator: Evaluator, matrix: Value, *options: Value) -> Value:
    output, values = _output(options), _eigenvalues(evaluator, matrix)
    return (
        List(tuple(values))
        if output == "list"
        else make_vector(values, "Vector[row]" if "row" in output else "Vector[column]")
    )


@named("", "eigenvalues eigenvals")
def old_eigenvalues(evaluator: Evaluator, matrix: Value, *options: Value) -> Value:
    _output(options)
    return make_sequence(_eigenvalues(evaluator, matrix))


def _eigenspaces(evaluator: Evaluator, matrix: Value) -> list[tuple[Expr, int, list[Value]]]:
    if _is_in_floats(matrix):
        pairs = linear_algebra.float_eigenvectors(exact_square(matrix), evaluator.scope.digits)
        return [(value, 1, [make_vector(vector)]) for value, vector in pairs]
    rows = exact_square(matrix)
    spaces = sorted(linear_algebra.eigenspaces(rows), key=lambda space: _diagonal_place(rows, space[0]))
    return [
        (like_input(evaluator, value, matrix), count, [like_input(evaluator, make_vector(v), matrix) for v in basis])
        for value, count, basis in spaces
    ]


@named("", "eigenvectors eigenvects")
def old_eigenvectors(evaluator: Evaluator, matrix: Value, *options: Value) -> Value:
    spaces = _eigenspaces(evaluator, matrix)
    return make_sequence(List((value, symengine.Integer(count), Set(tuple(basis)))) for value, count, basis in spaces)


@named("Eigenvectors")
def eigenvectors(evaluator: Evaluator, matrix: Value, *options: Value) -> Value:
    output = _output(options)
    if output == "list":
        return List(sequence_items(old_eigenvectors(evaluator, matrix)))
    spaces = _eigenspaces(evaluator, matrix)
    values = make_vector(value for value, count, _ in spaces for _ in range(count))
    zero = [symengine.Integer(0)] * len(values.items)
    columns = [basis[k].items if k < len(basis) else zero for _, count, basis in spaces for k in range(count)]
    vectors = make_matrix(arrays.transposed(columns))
    return {"values": values, "vectors": vectors}.get(output) or make_sequence([values, vectors])


@named("JordanForm", "jordan")
def jordan_form(evaluator: Evaluator, matrix: Value, option: Value | None = None) -> Value:
    form, change = map(make_matrix, linear_algebra.jordan_form(exact_square(matrix)))
    if is_name(option):
        target_named(evaluator, option).store(like_input(evaluator, change, matrix))
    wanted = members(option.rhs) if isinstance(option, Relation) else (symengine.Symbol("J"),)
    return like_input(evaluator, make_sequence(change if brief(name) == "Q" else form for name in wanted), matrix)
