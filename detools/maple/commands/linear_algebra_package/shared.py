"""The names of a command in each package, and the reading of its matrix."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from detools.functions.nodes import Expr
from detools.maple import arrays
from detools.maple.exactness import exact
from detools.maple.registry import command
from detools.maple.values import Value

if TYPE_CHECKING:
    pass

_Function = TypeVar("_Function", bound=Callable[..., Value])


def named(modern: str, old: str = "", calculus: str = "") -> Callable[[_Function], _Function]:
    """Register a command under its names in LinearAlgebra, linalg and VectorCalculus."""

    def register(function: _Function) -> _Function:
        for package, names in (("LinearAlgebra", modern), ("linalg", old), ("VectorCalculus", calculus)):
            for name in names.split():
                command(name, package=package)(function)
        return function

    return register


def exact_rows(matrix: Value) -> list[list[Expr]]:
    return arrays.matrix_rows(exact(matrix))


def exact_square(matrix: Value) -> list[list[Expr]]:
    return arrays.square_rows(exact(matrix))
