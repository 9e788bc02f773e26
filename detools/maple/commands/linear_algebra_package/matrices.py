"""Building matrices and vectors, their arithmetic, and linear systems."""

from __future__ import annotations

from functools import reduce
from itertools import accumulate
from typing import TYPE_CHECKING

import symengine

from detools.calculus import linear_algebra
from detools.calculus.simplify import is_zero, normal
from detools.errors import InputError, UnsupportedError
from detools.functions.nodes import Expr
from detools.functions.table import apply
from detools.functions.variables import free_symbols
from detools.maple import arguments, arithmetic, arrays
from detools.maple.arguments import algebraic, brief, expected, integer, members
from detools.maple.commands.linear_algebra_package.shared import exact_rows, exact_square, named
from detools.maple.exactness import exact, like_input
from detools.maple.indexed import indexed_name
from detools.maple.registry import command
from detools.maple.selection import pick, select
from detools.maple.values import (
    Array,
    List,
    Relation,
    Set,
    Value,
    boolean,
    make_matrix,
    make_sequence,
    make_vector,
    sequence_items,
)

if TYPE_CHECKING:
    from detools.maple.evaluator import Evaluator

_ZERO, _ONE = symengine.Integer(0), symengine.Integer(1)
_LARGEST = 3000


def _length(value: Value) -> int:
    if not 0 <= integer(value) <= _LARGEST:
        raise expected(f"a dimension from 0 to {_LARGEST}", value)
    return integer(value)


@named("Determinant", "det")
def determinant(evaluator: Evaluator, matrix: Value, *options: Value) -> Value:
    return like_input(evaluator, linear_algebra.determinant(exact_square(matrix)), matrix)


@named("Trace", "trace")
def trace(evaluator: Evaluator, matrix: Value) -> Value:
    return symengine.Add(*(row[i] for i, row in enumerate(arrays.square_rows(matrix))))


@named("Transpose", "transpose")
def transpose(evaluator: Evaluator, matrix: Value) -> Value:
    return arrays.transpose(matrix if isinstance(matrix, Array) else make_matrix(arrays.matrix_rows(matrix)))


@named("HermitianTranspose", "htranspose")
def hermitian_transpose(evaluator: Evaluator, matrix: Value) -> Value:
    return evaluator.call(symengine.Symbol("conjugate"), transpose(evaluator, matrix))


@named("MatrixInverse", "inverse")
def inverse(evaluator: Evaluator, matrix: Value, *options: Value) -> Value:
    return like_input(evaluator, make_matrix(linear_algebra.inverse(exact_square(matrix))), matrix)


@named("Adjoint", "adj adjoint")
def adjugate(evaluator: Evaluator, matrix: Value) -> Value:
    return like_input(evaluator, make_matrix(linear_algebra.adjugate(exact_square(matrix))), matrix)


@named("Multiply MatrixMatrixMultiply MatrixVectorMultiply VectorMatrixMultiply", "multiply")
@named("ScalarMultiply MatrixScalarMultiply VectorScalarMultiply", "scalarmul")
def multiply(evaluator: Evaluator, first: Value, second: Value, *others: Value) -> Value:
    return reduce(arithmetic.dot, (first, second, *others))


@named("Add MatrixAdd VectorAdd", "matadd")
def add(evaluator: Evaluator, first: Value, second: Value, a: Value = _ONE, b: Value = _ONE) -> Value:
    return arithmetic.add([arithmetic.multiply([a, first]), arithmetic.multiply([b, second])])


@named("MatrixPower")
def matrix_power(evaluator: Evaluator, matrix: Value, exponent: Value) -> Value:
    return arithmetic.power(make_matrix(arrays.square_rows(matrix)), exponent)


@named("MatrixExponential", "exponential")
def exponential(evaluator: Evaluator, matrix: Value, t: Value = _ONE) -> Value:
    return like_input(
        evaluator, make_matrix(linear_algebra.exponential(exact_square(matrix), exact(algebraic(t)))), matrix, t
    )


@named("CharacteristicPolynomial", "charpoly")
def characteristic_polynomial(evaluator: Evaluator, matrix: Value, x: Value) -> Value:
    return like_input(evaluator, linear_algebra.characteristic_polynomial(exact_square(matrix), algebraic(x)), matrix)


@named("CharacteristicMatrix", "charmat")
def characteristic_matrix(evaluator: Evaluator, matrix: Value, x: Value) -> Value:
    return make_matrix(linear_algebra.characteristic_matrix(arrays.square_rows(matrix), algebraic(x)))


@named("Rank", "rank")
def rank(evaluator: Evaluator, matrix: Value) -> Value:
    return symengine.Integer(len(linear_algebra.echelon_form(exact_rows(matrix))[1]))


@named("ReducedRowEchelonForm", "rref gaussjord")
def echelon_form(evaluator: Evaluator, matrix: Value) -> Value:
    rows = exact_rows(matrix)
    reduced = linear_algebra.echelon_form(rows)[0]
    return like_input(evaluator, make_matrix(reduced + [[_ZERO] * len(rows[0])] * (len(rows) - len(reduced))), matrix)


@named("NullSpace", "kernel nullspace")
def nullspace(evaluator: Evaluator, matrix: Value) -> Value:
    return like_input(evaluator, Set(tuple(map(make_vector, linear_algebra.nullspace(exact_rows(matrix))))), matrix)


@named("LinearSolve", "linsolve")
def linear_solve(evaluator: Evaluator, matrix: Value, *rest: Value) -> Value:
    rows, settings = exact_rows(matrix), dict(filter(None, map(arguments.option, rest)))
    right = rest[0] if rest and not isinstance(rest[0], Relation) else make_vector(row.pop() for row in rows)
    is_vector = not isinstance(right, Array) or len(right.bounds) == 1
    solutions: list[list[Expr]] = []
    for column in [arrays.vector_items(exact(right))] if is_vector else arrays.transposed(exact_rows(right)):
        if len(column) != len(rows):
            raise InputError(f"there are {len(rows)} equations, but {len(column)} right sides")
        suffix = () if is_vector else (symengine.Integer(len(solutions) + 1),)
        free = settings.get("free", symengine.Symbol("_t"))
        names = [indexed_name(free, (symengine.Integer(k + 1), *suffix)) for k in range(len(rows[0]))]
        if (solution := linear_algebra.solve_linear(rows, column, names)) is None:
            raise InputError("inconsistent system")
        solutions.append(solution)
    result = make_vector(solutions[0]) if is_vector else make_matrix(arrays.transposed(solutions))
    return like_input(evaluator, result, matrix, right)


@named("GenerateMatrix")
def generate_matrix(evaluator: Evaluator, equations: Value, unknowns: Value, *options: Value) -> Value:
    from detools.calculus.equations import linear_rows

    found = linear_rows(
        [arguments.zero_form(item) for item in members(equations)], list(map(algebraic, members(unknowns)))
    )
    if found is None:
        raise expected("linear equations", equations)
    rows, right = found
    if any(brief(option) in ("augmented", "augmented = true") for option in options):
        return make_matrix([*row, value] for row, value in zip(rows, right, strict=True))
    return make_sequence([make_matrix(rows), make_vector(right)])


@named("GenerateEquations", "geneqns")
def generate_equations(evaluator: Evaluator, matrix: Value, unknowns: Value, right: Value | None = None) -> Value:
    rows, names = [list(row) for row in arrays.matrix_rows(matrix)], arrays.vector_items(unknowns)
    if right is None:
        right = make_vector(row.pop() if len(row) == len(names) + 1 else _ZERO for row in rows)
    return equate(evaluator, arrays.product(make_matrix(rows), make_vector(names)), right)


@command("Equate")
def equate(evaluator: Evaluator, left: Value, right: Value) -> Value:
    if not all(isinstance(side, List | Array) for side in (left, right)) or len(left.items) != len(right.items):
        raise InputError("expected two lists, vectors or matrices of one size")
    return List(tuple(map(Relation, left.items, right.items)))


@named("GaussianElimination", "gausselim")
def eliminated(evaluator: Evaluator, matrix: Value) -> Value:
    rows, top = [list(row) for row in exact_rows(matrix)], 0
    for column in range(len(rows[0]) if rows else 0):
        pivot = next((i for i in range(top, len(rows)) if not is_zero(rows[i][column])), None)
        if pivot is None:
            continue
        rows[top], rows[pivot] = rows[pivot], rows[top]
        for i in range(top + 1, len(rows)):
            ratio = rows[i][column] / rows[top][column]
            rows[i] = [normal(a - ratio * b) for a, b in zip(rows[i], rows[top], strict=True)]
        top += 1
    return like_input(evaluator, make_matrix(rows), matrix)


@named("Minor")
def minor(evaluator: Evaluator, matrix: Value, row: Value, column: Value) -> Value:
    rows = exact_square(matrix)
    if not all(1 <= integer(place) <= len(rows) for place in (row, column)):
        raise InputError(f"expected a row and a column from 1 to {len(rows)}")
    return like_input(evaluator, linear_algebra.minor(rows, int(row) - 1, int(column) - 1), matrix)


@named("IdentityMatrix")
def identity(evaluator: Evaluator, height: Value, *rest: Value) -> Value:
    width = rest[0] if rest and not isinstance(rest[0], Relation) else height
    return make_matrix([symengine.Integer(i == j) for j in range(_length(width))] for i in range(_length(height)))


@named("ZeroMatrix")
def zero_matrix(evaluator: Evaluator, height: Value, *rest: Value) -> Value:
    return arithmetic.multiply([_ZERO, identity(evaluator, height, *rest)])


@named("ZeroVector")
def zero_vector(evaluator: Evaluator, length: Value) -> Value:
    return make_vector([_ZERO] * _length(length))


@named("UnitVector")
def unit_vector(evaluator: Evaluator, position: Value, length: Value) -> Value:
    return make_vector(symengine.Integer(k + 1 == integer(position)) for k in range(_length(length)))


@named("DiagonalMatrix")
def diagonal_matrix(evaluator: Evaluator, entries: Value, *rest: Value) -> Value:
    return block_diagonal(evaluator, *(entries.items if isinstance(entries, List | Array) else [entries]))


@named("", "diag")
def block_diagonal(evaluator: Evaluator, *entries: Value) -> Value:
    blocks = [rows for entry in entries if (rows := arrays.block(entry))]
    starts = [0, *accumulate(len(part[0]) for part in blocks)]
    pairs = zip(blocks, starts, strict=False)
    return make_matrix([_ZERO] * k + row + [_ZERO] * (starts[-1] - k - len(row)) for part, k in pairs for row in part)


@named("Diagonal")
def diagonal(evaluator: Evaluator, matrix: Value) -> Value:
    return make_vector(row[i] for i, row in enumerate(arrays.matrix_rows(matrix)) if i < len(row))


@named("Dimension Dimensions", "vectdim")
def dimension(evaluator: Evaluator, matrix: Value) -> Value:
    return make_sequence(
        map(symengine.Integer, matrix.shape if isinstance(matrix, Array) else [len(arrays.vector_items(matrix))])
    )


@named("RowDimension", "rowdim")
def row_count(evaluator: Evaluator, matrix: Value) -> Value:
    return sequence_items(dimension(evaluator, matrix))[0]


@named("ColumnDimension", "coldim")
def column_count(evaluator: Evaluator, matrix: Value) -> Value:
    return sequence_items(dimension(evaluator, matrix))[-1]


@named("Row", "row")
def row_of(evaluator: Evaluator, matrix: Value, position: Value) -> Value:
    return make_sequence(make_vector(row, "Vector[row]") for row in pick(tuple(arrays.matrix_rows(matrix)), position))


@named("Column", "col")
def column_of(evaluator: Evaluator, matrix: Value, position: Value) -> Value:
    return make_sequence(map(make_vector, pick(tuple(arrays.transposed(arrays.matrix_rows(matrix))), position)))


@named("SubMatrix", "submatrix")
def submatrix(evaluator: Evaluator, matrix: Value, rows: Value, columns: Value) -> Value:
    return select(make_matrix(arrays.matrix_rows(matrix)), (List(members(rows)), List(members(columns))))


@named("", "augment concat")
def augment(evaluator: Evaluator, *blocks: Value) -> Value:
    parts = [arrays.block(make_vector(block.items) if isinstance(block, List) else block) for block in blocks]
    return make_matrix(arrays.side_by_side(parts))


@named("", "stackmatrix")
def stack(evaluator: Evaluator, *blocks: Value) -> Value:
    is_matrix = [isinstance(block, Array) and len(block.bounds) == 2 for block in blocks]
    return make_matrix(
        arrays.stacked([b.rows() if m else [arrays.vector_items(b)] for b, m in zip(blocks, is_matrix, strict=True)])
    )


@named("Equal", "equal")
def equal(evaluator: Evaluator, first: Value, second: Value) -> Value:
    return boolean(exact_rows(first) == exact_rows(second))


@named("Copy")
def copy(evaluator: Evaluator, matrix: Value) -> Value:
    return evaluator.call(symengine.Symbol("copy"), matrix)


@named("DotProduct", "dotprod", "DotProduct")
def dot_product(evaluator: Evaluator, first: Value, second: Value, *options: Value) -> Value:
    """Names count as real; numbers in the first vector are conjugated unless an option says not to."""
    items = arrays.vector_items(first)
    if not options:
        items = [item if free_symbols(item) else evaluator.call(symengine.Symbol("conjugate"), item) for item in items]
    return arrays.product(make_vector(items, "Vector[row]"), make_vector(arrays.vector_items(second)))


@named("CrossProduct", "crossprod", "CrossProduct")
def cross_product(evaluator: Evaluator, first: Value, second: Value) -> Value:
    return arrays.cross_product(first, second)


@named("Norm VectorNorm MatrixNorm", "norm")
def norm(evaluator: Evaluator, value: Value, kind: Value = symengine.oo, *options: Value) -> Value:
    is_matrix = isinstance(value, Array) and len(value.bounds) == 2
    rows = [
        [apply("abs", z) for z in row]
        for row in (arrays.matrix_rows(value) if is_matrix else [[z] for z in arrays.vector_items(value)])
    ]
    is_entrywise = brief(kind).lower() == "frobenius" or not is_matrix
    p = symengine.Integer(2) if brief(kind).lower() in ("euclidean", "frobenius") else algebraic(kind)
    if p in (_ONE, symengine.oo):
        lines = rows if p == symengine.oo else arrays.transposed(rows)
        return evaluator.call(symengine.Symbol("max"), *(symengine.Add(*line) for line in lines))
    if not is_entrywise:
        raise UnsupportedError("the norms of a Matrix are 1, infinity and Frobenius")
    return arithmetic.power(
        symengine.Add(*(arithmetic.power(z, p) for row in rows for z in row)), arithmetic.reciprocal(p)
    )


@named("", "", "Norm")
def euclidean_norm(evaluator: Evaluator, vector: Value) -> Value:
    return apply("sqrt", dot_product(evaluator, vector, vector))


@named("Normalize")
def normalize(evaluator: Evaluator, vector: Value, kind: Value = symengine.oo, *options: Value) -> Value:
    return arithmetic.multiply([vector, arithmetic.reciprocal(norm(evaluator, vector, kind))])
