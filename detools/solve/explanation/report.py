"""An account of an equation, in words."""

from collections.abc import Iterator

import symengine

from detools.calculus.exponential import exp_integral
from detools.functions.nodes import Expr
from detools.functions.variables import free_symbols
from detools.methods.standard.frame import without_constant_factor
from detools.solve.explanation.account import Account
from detools.solve.explanation.degeneracy import Effect
from detools.solve.explanation.exceptional import Breakdown, has_eigenvalues
from detools.solve.explanation.findings import IRREDUCIBLE, REDUCIBLE, findings
from detools.solve.explanation.galois import Group, algebraic_degree
from detools.solve.explanation.points import Point
from detools.solve.explanation.prose import Equality, Line, Phrase, Section, indented, joined, line
from detools.solve.explanation.steps import Narrator

_TOO_COSTLY = line("Not computed: it would take too long.")
_KINDS = {
    "regular": "regular",
    "apparent": "apparent (all solutions are analytic)",
    "logarithmic": "regular, with a logarithm",
}
_CLAIMS = {
    IRREDUCIBLE: "The equation is irreducible: it has no factor with rational coefficients.",
    REDUCIBLE: "The equation is reducible.",
    "no Liouvillian solution": "There is no Liouvillian solution: none made of exponentials, integrals and roots.",
}
_MEANINGS = {
    "trivial": "all its solutions are rational",
    "finite cyclic": "all its solutions are algebraic",
    "diagonal": "it has two exponential solutions, which are not algebraic",
    "unipotent": "it has a rational solution, and a second one needs a logarithm",
    "triangular": "it has one exponential solution, and a second one needs an integral",
    "finite dihedral": "all its solutions are algebraic",
    "infinite dihedral": "its solutions are exponential once a square root is adjoined, and are not algebraic",
    "finite or infinite dihedral": "its solutions are exponential once a square root is adjoined, and may be algebraic",
    "tetrahedral": "all its solutions are algebraic",
    "octahedral": "all its solutions are algebraic",
    "icosahedral": "all its solutions are algebraic",
    "SL2": "it has no Liouvillian solution",
}


def sections(account: Account) -> list[Section]:
    generic = ", for generic parameters" if _has_parameters(account) else ""
    parts = {
        "Solution": _solution(account),
        "Singular points": _points(account),
        f"How it is {'solved' if account.solution.remainder is None else 'reduced'}": _route(account),
        "Where the answer breaks down": _breakdowns(account),
        "Proved" + generic: _proved(account),
        "Not found, but not ruled out": _not_found(account),
        "Differential Galois group" + generic: _group(account),
    }
    return [Section(title, lines) for title, part in parts.items() if (lines := tuple(part))]


def _has_parameters(account: Account) -> bool:
    equation = account.equation
    return any(free_symbols(c) - {equation.variable} for c in (*equation.written, equation.forcing))


def _solution(account: Account) -> Iterator[Line]:
    solution = account.solution
    if account.route.winner is None:
        yield line("No closed form was found.")
    else:
        yield line(Equality(solution.unknown, solution.expression))
    if solution.remainder is not None:
        yield from (line(f"{remark[0].upper()}{remark[1:]}.") for remark in findings(account.route.attempts).remarks)
    if account.left_aside:
        yield line(f"Left aside: {', and '.join(account.left_aside)}.")
    if account.equation.is_forced:
        yield line("The singular points, the route, the proofs and the group are those of the homogeneous equation.")


def _points(account: Account) -> Iterator[Line]:
    found = account.singularities
    if found is None:
        is_costly = "singularities" in account.given_up
        yield _TOO_COSTLY if is_costly else line("Not classified: the coefficients are rational in no variable tried.")
        return
    subject = "Those of the normal form" if found.is_normalised else "Those of the equation"
    if found.substitution is not None:
        yield line(f"{subject} in the variable ", Equality(found.variable, found.substitution), ":")
    elif found.is_normalised:
        yield line(f"{subject}, whose coefficients are rational:")
    if not found.points:
        yield line("There are none, not even at infinity.")
    for point in found.points:
        yield from _point(point, found.variable)


def _point(point: Point, variable: Expr) -> Iterator[Line]:
    where: Phrase = (Equality(variable, point.location),)
    if point.polynomial is not None:
        where = ("each root of ", point.polynomial)
    plural = "s" if len(point.exponents) > 1 else ""
    if point.kind == "irregular":
        kind: Phrase = ("irregular of rank ", point.rank, f"; generalized exponent{plural} ")
    else:
        kind = (f"{_KINDS[point.kind]}; exponent{plural} ",)
    yield line(*where, ": ", *kind, *joined(point.exponents))
    if point.kind == "irregular" or (point.location == symengine.oo and point.kind == "regular"):
        yield from indented([line("solutions behave like ", *joined(list(dict.fromkeys(point.behaviours))))])


def _route(account: Account) -> Iterator[Line]:
    if account.route.winner is not None:
        unknown = symengine.Symbol(account.equation.unknown.get_name())
        yield from Narrator(unknown, account.equation.variable, account.names).lines(account.route)


def _breakdowns(account: Account) -> Iterator[Line]:
    if not _has_parameters(account) or not account.solution.basis:
        return
    if account.breakdowns is None:
        is_costly = "breakdowns" in account.given_up
        yield _TOO_COSTLY if is_costly else line("Not computed: the answer could not be evaluated.")
        return
    for breakdown in account.breakdowns:
        yield line(*breakdown.condition.phrase(), f": {_effects(breakdown)} ({breakdown.cause})")
    if has_eigenvalues(account.solution.basis):
        yield line("The two Heun series are dependent at eigenvalues too, which have no closed form.")
    elif not account.breakdowns:
        yield line("No such values of the parameters were found.")
    if account.breakdowns:
        yield line("For such values, put them into the equation and solve it again.")


def _effects(breakdown: Breakdown) -> str:
    return ", or ".join(effect.value for effect in Effect if effect in breakdown.effects)


def _proved(account: Account) -> Iterator[Line]:
    if account.solution.remainder is None:
        return
    found = findings(account.route.attempts)
    if found.variables:
        yield line("With ", *joined(found.variables, " or "), " as the variable:")
    for claim in found.proved:
        text = _CLAIMS.get(claim) or f"{'There' if claim.startswith('no ') else 'The equation'} is {claim}."
        yield Line((text,), int(bool(found.variables)))


def _not_found(account: Account) -> Iterator[Line]:
    if account.solution.remainder is not None:
        found = findings(account.route.attempts)
        yield from (line(f"{'An' if sought[0] in 'aeiouA' else 'A'} {sought}.") for sought in found.not_found)


def group_name(group: Group) -> str:
    if group.diagonal:
        return f"{group.name} with a diagonal of order {group.diagonal}"
    return f"{group.name} of order {group.order}" if group.order and group.order > 1 else group.name


def _group(account: Account) -> Iterator[Line]:
    group, problem = account.group, account.route.problem
    if group is None:
        yield from [_TOO_COSTLY] if "group" in account.given_up else []
        return
    rate, x = problem.normal_rate, problem.x
    is_own = rate.is_rational_in(x) and algebraic_degree(rate, x, rate.field.constants(x)) == 1
    subject = "the equation" if is_own else "the normal form"
    yield line(f"The group of {subject} is {group_name(group)}: {_MEANINGS[group.name]}.")
    if is_own or not rate.is_rational_in(x):
        return
    degree = algebraic_degree(rate * 2, x, rate.field.constants(x))
    wronskian = ("The Wronskian, a multiple of ", without_constant_factor(exp_integral(rate * 2, x), x.expr), ", is ")
    if degree == 1:
        yield line(*wronskian, "rational: the equation's own group lies in SL2 too, and is the same up to signs.")
    elif degree:
        yield line(*wronskian, f"algebraic: in the equation's own group, the determinants d have d^{degree} = 1.")
    elif group.name == "SL2":
        yield line(*wronskian, "transcendental: the equation's own group is GL2.")
    else:
        yield line(*wronskian, "transcendental: in the equation's own group, the determinant takes every value.")
