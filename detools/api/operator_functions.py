"""The operator commands of DEtools. An argument is an `Operator`, or anything that one can be made from."""

from detools.api.conversion import Converter, warn
from detools.api.expression import Expression
from detools.api.operator import Operands, Operator
from detools.api.timeouts import obeys_timeout
from detools.bounds import room
from detools.functions.nodes import node
from detools.maple import arguments
from detools.maple.linear_forms import from_ode, read_function
from detools.operators import arithmetic
from detools.solve import operator_algebra
from detools.solve.notation import left_side, require_homogeneous, written_coefficients


@room()
def de2diffop(ode: object, unknown: object = None) -> Operator:
    """Return the operator of a homogeneous linear equation."""
    converter = Converter()
    given = from_ode(converter.read(ode), None if unknown is None else converter.read(unknown))
    equation = require_homogeneous(given.equation)
    return Operator([Expression(c, converter) for c in equation.written], Expression(equation.variable, converter))


@room()
def diffop2de(operator: object, unknown: object = None) -> Expression:
    """Return the operator applied to an unknown function, by default y."""
    operands = Operands([operator])
    function = node("y", operands.domain.variable) if unknown is None else operands.converter.read(unknown)
    operands.domain.require_unknown(read_function(function))
    return Expression(left_side(written_coefficients(operands.exact[0]), function), operands.converter)


@room()
def mult(first: object, *others: object) -> Operator:
    """Return the composition, in which the last operator acts first."""
    operands = Operands([first, *others])
    return operands.wrap(operator_algebra.product(operands.exact))


@room()
def rightdivision(dividend: object, divisor: object) -> list[Operator]:
    """Return `[q, r]` with `dividend == q*divisor + r`."""
    operands = Operands([dividend, divisor])
    return list(map(operands.wrap, operator_algebra.division(*operands.exact, on_left=False)))


@room()
def leftdivision(dividend: object, divisor: object) -> list[Operator]:
    """Return `[q, r]` with `dividend == divisor*q + r`."""
    operands = Operands([dividend, divisor])
    return list(map(operands.wrap, operator_algebra.division(*operands.exact, on_left=True)))


@room()
def GCRD(first: object, *others: object) -> Operator:
    """Return the monic greatest common right divisor, whose solutions are the common ones."""
    operands = Operands([first, *others])
    return operands.wrap(operator_algebra.gcrd(operands.exact))


@room()
def LCLM(first: object, *others: object) -> Operator:
    """Return the monic least common left multiple, whose solutions are the sums of solutions."""
    operands = Operands([first, *others])
    return operands.wrap(arithmetic.lclm(operands.exact))


@room()
def adjoint(operator: object) -> Operator:
    """Return the adjoint, with the sign that keeps the leading coefficient."""
    operands = Operands([operator])
    return operands.wrap(arithmetic.adjoint(operands.exact[0]))


@room()
def symmetric_product(first: object, *others: object) -> Operator:
    """Return the monic operator of least order for the products of a solution of each."""
    operands = Operands([first, *others])
    return operands.wrap(operator_algebra.symmetric_product(operands.exact))


@room()
def symmetric_power(operator: object, power: int) -> Operator:
    """Return the monic operator of least order for the products of `power` solutions."""
    operands = Operands([operator])
    count = arguments.integer(operands.converter.read(power))
    return operands.wrap(operator_algebra.symmetric_power(operands.exact[0], count))


@room()
def exterior_power(operator: object, power: int) -> Operator:
    """Return the monic operator of least order for the Wronskians of `power` solutions."""
    operands = Operands([operator])
    count = arguments.integer(operands.converter.read(power))
    return operands.wrap(operator_algebra.exterior_power(operands.exact[0], count))


@obeys_timeout
def Homomorphisms(
    source: object, target: object, *, projective: bool = False, timeout: float | None = None
) -> list[Operator]:
    """Return a basis of the operators that send solutions of the source to solutions of the target.

    Their coefficients are rational. If there are none such, `projective` allows a common factor `exp(int(r))`.
    """
    operands = Operands([source, target])
    first, second = operands.exact
    found = operator_algebra.maps_between(first, second, operands.domain, projective=projective)
    return [Operator(Expression(gauge, operands.converter), operands.domain.variable) for gauge in found]


@obeys_timeout
def eigenring(operator: object, *, timeout: float | None = None) -> list[Operator]:
    """Return a basis of the homomorphisms from an operator to itself."""
    operands = Operands([operator])
    return list(map(operands.wrap, operator_algebra.endomorphisms(operands.exact[0])))


@obeys_timeout
def DFactor(operator: object, *, one_step: bool = False, timeout: float | None = None) -> list[Operator]:
    """Return irreducible factors whose product is the operator; with `one_step`, at most two factors of any kind.

    Above order 4 a factor may be missed. Each one that is not proved irreducible is named in a `UserWarning`.
    """
    operands = Operands([operator])
    factors, doubts = operator_algebra.factors(operands.exact[0], one_step=one_step)
    wrapped = list(map(operands.wrap, factors))
    for doubt in doubts:
        warn(f"in the factors {wrapped}, {doubt}")
    return wrapped


@obeys_timeout
def DFactorLCLM(operator: object, *, timeout: float | None = None) -> list[Operator]:
    """Return monic operators whose orders add up, and whose LCLM is the operator made monic."""
    operands = Operands([operator])
    return list(map(operands.wrap, operator_algebra.lclm_factors(operands.exact[0])))
