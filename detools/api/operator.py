"""The differential operators of the API."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import symengine

from detools.api.conversion import Converter, Wrapper
from detools.api.expression import Expression
from detools.bounds import room
from detools.calculus.simplify import simplify
from detools.errors import InputError
from detools.functions.differentiation import differentiate
from detools.functions.nodes import Expr, node
from detools.maple import arguments
from detools.maple.linear_forms import operator_expression
from detools.maple.printers.arrangement import derivation_variables
from detools.maple.problems import differentiated_functions, is_unknown
from detools.maple.values import List, Value, is_algebraic
from detools.operators.operator import Operator as Exact
from detools.solve import operator_algebra
from detools.solve.notation import Domain, written_coefficients


class Operator(Wrapper):
    """An immutable linear differential operator. Its product is composition.

    `source` is a polynomial in `Dx`, whose coefficients stand on the left however it is typed, or a list of the
    coefficients, lowest derivative first. For a `variable` t the name is `Dt`; without one, that name decides.
    """

    # With this, SymPy leaves `x * operator` to us.
    _op_priority = 20.0

    @room()
    def __init__(self, source: object, variable: object = None) -> None:
        operands = Operands([source], variable)
        self._hold(operands.exact[0], operands.converter)

    def _hold(self, exact: Exact, converter: Converter) -> None:
        self._domain = Domain.of(exact.x.expr)
        self._coefficients = written_coefficients(exact)
        super().__init__(self._domain.polynomial(self._coefficients), converter)

    @property
    def order(self) -> int:
        """The order, which is -1 for the zero operator."""
        return len(self._coefficients) - 1

    @property
    @room()
    def coefficients(self) -> tuple[Expression, ...]:
        """The coefficients, lowest derivative first."""
        return tuple(Expression(c, self._converter) for c in self._coefficients)

    @property
    def variable(self) -> Expression:
        return Expression(self._domain.variable, self._converter)

    @room()
    def __call__(self, function: object) -> Expression:
        converter = Converter()
        converter.read(self)
        expr, x = converter.read_expression(function), self._domain.variable
        image = symengine.Add(*(c * differentiate(expr, x, k) for k, c in enumerate(self._coefficients)))
        return Expression(image if is_unknown(expr) else simplify(image), converter)

    @room()
    def __add__(self, other: object) -> Operator:
        return _combined(Exact.__add__, self, other)

    @room()
    def __radd__(self, other: object) -> Operator:
        return _combined(Exact.__add__, other, self)

    @room()
    def __sub__(self, other: object) -> Operator:
        return _combined(Exact.__sub__, self, other)

    @room()
    def __rsub__(self, other: object) -> Operator:
        return _combined(Exact.__sub__, other, self)

    @room()
    def __mul__(self, other: object) -> Operator:
        return _combined(Exact.__mul__, self, other)

    @room()
    def __rmul__(self, other: object) -> Operator:
        return _combined(Exact.__mul__, other, self)

    def __neg__(self) -> Operator:
        return _combined(Exact.__neg__, self)

    @room()
    def __pow__(self, exponent: int) -> Operator:
        count = arguments.integer(Converter().read(exponent))
        if count < 0:
            raise InputError(f"expected a power that is not negative, but got {count}")
        return _combined(lambda exact: operator_algebra.product([Exact([1], exact.x), *[exact] * count]), self)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Operator):
            return self._domain == other._domain and not self - other
        return bool(self._value == other) if isinstance(other, int) else NotImplemented

    def __hash__(self) -> int:
        # Equal operators can be written differently, as sin(2*x) and 2*sin(x)*cos(x) are.
        return hash(int(self._value) if isinstance(self._value, symengine.Integer) else (self._domain, self.order))

    def __bool__(self) -> bool:
        return bool(self._coefficients)

    @room()
    def __str__(self) -> str:
        return str(Expression(self._value, self._converter))

    def __repr__(self) -> str:
        return str(self)

    @room()
    def latex(self) -> str:
        return Expression(self._value, self._converter).latex()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex()}$"

    @room()
    def to_sympy(self) -> Any:
        """Return the polynomial in the ordinary, commuting symbol `Dx`."""
        return self._converter.to_sympy(self._value)


class Operands:
    """Arguments read as operators in one variable, over the same generators."""

    def __init__(self, sources: Sequence[object], variable: object = None) -> None:
        self.converter = Converter()
        values = [self.converter.read(source) for source in sources]
        named = None if variable is None else arguments.name(self.converter.read(variable))
        self.domain = Domain.of(common_variable(sources, values, named))
        self.exact = self.domain.read([self._polynomial(value) for value in values])

    def _polynomial(self, value: Value) -> Expr:
        if isinstance(value, List):
            return self.domain.polynomial([arguments.algebraic(item) for item in value.items])
        expr = operator_expression(value, self.domain)
        if self.domain.derivation not in expr.free_symbols and node(
            "y", self.domain.variable
        ) in differentiated_functions(expr):
            raise InputError("expected an operator, but got an equation in y; de2diffop converts it")
        return expr

    def wrap(self, exact: Exact) -> Operator:
        result = Operator.__new__(Operator)
        result._hold(exact, self.converter)
        return result


def common_variable(sources: Sequence[object], values: Sequence[Value], named: Expr | None = None) -> Expr:
    """Return the variable that is named, that of the `Operator`s, that of a name such as `Dt`, or else x."""
    variables = {source._domain.variable for source in sources if isinstance(source, Operator)}
    if named is not None:
        variables.add(named)
    else:
        plain = (value for source, value in zip(sources, values, strict=True) if not isinstance(source, Operator))
        variables.update(*(derivation_variables(value) for value in plain if is_algebraic(value)))
    if len(variables) > 1:
        raise InputError(f"expected operators in one variable, but got {' and '.join(sorted(map(str, variables)))}")
    return variables.pop() if variables else symengine.Symbol("x")


def _combined(operation: Callable[..., Exact], *sources: object) -> Operator:
    operands = Operands(sources)
    return operands.wrap(operation(*operands.exact))
