"""Singular points, exponents and formal solutions. `ode` is an equation, an operator, or a list of coefficients."""

from collections.abc import Iterable
from typing import Any

from detools.api.expression import Expression
from detools.api.linear_input import LinearInput
from detools.bounds import room
from detools.maple import arguments
from detools.maple.linear_results import family_lists
from detools.maple.ordering import make_set
from detools.maple.values import Relation
from detools.solve import local_analysis
from detools.solve.notation import require_homogeneous


@room()
def singularities(ode: object, unknown: object = None, *, detailed: bool = False) -> dict[str, list[Expression]]:
    """Return the `regular` and `irregular` points; with `detailed`, the `apparent` and `logarithmic` ones too."""
    given = LinearInput(ode, unknown)
    kinds = local_analysis.singular_points(given.equation, detailed=detailed)
    return {kind: given.wrap(make_set(points)) for kind, points in kinds.items()}


@room()
def regularsp(ode: object, unknown: object = None) -> list[Expression]:
    """Return the finite regular singular points."""
    given = LinearInput(ode, unknown)
    return list(given.wrap(make_set(local_analysis.finite_regular_points(given.equation))))


@room()
def indicialeq(ode: object, unknown: object = None, *, point: object = 0) -> Expression:
    """Return the monic indicial equation at a point, written in the equation's own variable."""
    given = LinearInput(ode, unknown)
    polynomial = local_analysis.indicial_polynomial(given.equation, given.converter.read_expression(point))
    return Expression(Relation(polynomial, given.read(0)), given.converter)


@room()
def gen_exp(
    ode: object, unknown: object = None, *, point: object = 0, name: object = "T", restrict_to: Iterable[str] = ()
) -> list[Any]:
    """Return a list for each class of generalized exponents. Its last item ties `name` to the variable."""
    given = LinearInput(ode, unknown)
    families = local_analysis.exponent_families(
        require_homogeneous(given.equation),
        given.converter.read_expression(point),
        arguments.name(given.converter.read(name)),
        [restrict_to] if isinstance(restrict_to, str) else list(restrict_to),
    )
    return list(given.wrap(family_lists(families)))


@room()
def formal_sol(
    ode: object,
    unknown: object = None,
    *,
    point: object = 0,
    name: object = None,
    order: int = local_analysis.USUAL_LENGTH,
) -> list[Any]:
    """Return a list for each class of formal solutions. With a `name`, its last item ties that to the variable."""
    given = LinearInput(ode, unknown)
    families = local_analysis.formal_families(
        require_homogeneous(given.equation),
        given.converter.read_expression(point),
        None if name is None else arguments.name(given.read(name)),
        arguments.integer(given.converter.read(order)),
    )
    return list(given.wrap(family_lists(families)))
