"""Matrices and vectors of derivatives."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import symengine

from detools.errors import InputError
from detools.functions.differentiation import differentiate
from detools.functions.nodes import Expr
from detools.functions.substitution import substitute
from detools.functions.table import head
from detools.maple import arguments, arrays
from detools.maple.arguments import algebraic, expected
from detools.maple.arithmetic import require_finite
from detools.maple.commands.linear_algebra_package.matrices import determinant, trace
from detools.maple.commands.linear_algebra_package.shared import named
from detools.maple.values import Relation, Value, is_name, make_matrix, make_sequence, make_vector

if TYPE_CHECKING:
    from detools.maple.evaluator import Evaluator


def _derivatives(functions: Sequence[Expr], variables: Value) -> list[list[Value]]:
    """The variables may be functions such as x(t), and may be set equal to a point."""
    names = arrays.vector_items(variables.lhs if isinstance(variables, Relation) else variables)
    slots = [x if is_name(x) else symengine.Symbol(f"@slot{k}") for k, x in enumerate(names)]
    if not all(is_name(x) or head(x) for x in names):
        raise expected("a list of names", variables)
    point = arrays.vector_items(variables.rhs) if isinstance(variables, Relation) else names
    if len(point) != len(names):
        raise expected("as many values as names", variables)
    there, back = dict(zip(names, slots, strict=True)), dict(zip(slots, point, strict=True))
    return [[require_finite(substitute(differentiate(f.xreplace(there), x), back)) for x in slots] for f in functions]


@named("", "jacobian", "Jacobian")
def jacobian(evaluator: Evaluator, functions: Value, variables: Value, option: Value | None = None) -> Value:
    matrix = make_matrix(_derivatives(arrays.vector_items(functions), variables))
    return matrix if option is None else make_sequence([matrix, determinant(evaluator, matrix)])


@named("", "grad", "Gradient Del Nabla")
def gradient(evaluator: Evaluator, function: Value, variables: Value) -> Value:
    return make_vector(_derivatives([algebraic(function)], variables)[0])


@named("", "hessian", "Hessian")
def hessian(evaluator: Evaluator, function: Value, variables: Value, option: Value | None = None) -> Value:
    slopes = gradient(evaluator, function, variables.lhs if isinstance(variables, Relation) else variables)
    return jacobian(evaluator, slopes, variables, option)


@named("", "laplacian", "Laplacian")
def laplacian(evaluator: Evaluator, function: Value, variables: Value) -> Value:
    return trace(evaluator, hessian(evaluator, function, variables))


@named("", "diverge")
def divergence(evaluator: Evaluator, field: Value, variables: Value) -> Value:
    return trace(evaluator, jacobian(evaluator, field, variables))


@named("", "curl")
def curl(evaluator: Evaluator, field: Value, variables: Value) -> Value:
    slopes = _derivatives(arrays.vector_items(field), variables)
    if len(slopes) != 3 or len(slopes[0]) != 3:
        raise InputError("expected three components and three variables")
    return make_vector(slopes[j][i] - slopes[i][j] for i, j in ((1, 2), (2, 0), (0, 1)))


@named("", "wronskian", "Wronskian")
def wronskian(evaluator: Evaluator, functions: Value, x: Value, option: Value | None = None) -> Value:
    items = arrays.vector_items(functions)
    matrix = make_matrix([differentiate(item, arguments.name(x), k) for item in items] for k in range(len(items)))
    return matrix if option is None else make_sequence([matrix, determinant(evaluator, matrix)])
