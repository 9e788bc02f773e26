"""The bases in which conditions give the shortest answers."""

from collections import defaultdict
from dataclasses import replace

import symengine

from detools.calculus.expansion import multiply_out
from detools.calculus.integration.writing import split_constant
from detools.calculus.parts import factors_of, is_finite
from detools.functions.measure import size
from detools.functions.nodes import Expr, is_node, subexpressions
from detools.functions.roots import root_coefficients
from detools.functions.substitution import depends_on, substitute
from detools.functions.table import BUILDER as f
from detools.functions.table import head
from detools.solve.assumptions import Assumptions
from detools.solve.family import Family, Vector
from detools.solve.local.expander import Approach
from detools.solve.problem import OdeProblem
from detools.solve.real_forms import as_exponentials, turned

_CLOSE = symengine.Rational(1, 2**20)


def real_near(problem: OdeProblem, family: Family, approach: Approach, assumptions: Assumptions) -> Family:
    """Write `ln(1-x)` for `ln(x-1)`, and the like, where that is real near the point."""
    x, position = problem.variable, approach.position(_CLOSE)

    def sign(expr: Expr) -> int | None:
        return assumptions.likely_sign(substitute(expr, {x: position})) if depends_on(expr, x) else None

    parts = (part for equation in problem.equations for part in subexpressions(equation))
    kept = {part.args[0] for part in parts if isinstance(part, symengine.log) or _is_radical(part)}
    result = family.map(lambda entry: turned(entry, sign, kept))
    if result == family or len(problem.unknowns) > 1:
        return result
    members = as_exponentials([split_constant(member, x)[1] for (member,) in result.basis])
    return Family.scalar(members, result.particular[0], family.method)


def _is_radical(expr: Expr) -> bool:
    return isinstance(expr, symengine.Pow) and not expr.args[1].is_Integer


def is_autonomous(problem: OdeProblem) -> bool:
    """Whether the coefficients of the unknowns are constant."""
    symbols = {value.call: symengine.Dummy() for value in problem.values_in(*problem.equations)}
    forms = [equation.xreplace(symbols) for equation in problem.equations]
    return not any(depends_on(form.diff(symbol), problem.variable) for form in forms for symbol in symbols.values())


def shifted(family: Family, x: Expr, point: Expr) -> Family:
    if not is_finite(point) or point == 0:
        return family
    return replace(family, basis=tuple(tuple(substitute(e, {x: x - point}) for e in vector) for vector in family.basis))


def hyperbolic(family: Family) -> Family:
    """Replace each pair `g*exp(u)`, `g*exp(-u)` in the basis of one equation by `g*sinh(u)`, `g*cosh(u)`."""
    members = [vector[0] for vector in family.basis]
    for index, member in enumerate(list(members) if len(family.particular) == 1 else ()):
        for part in factors_of(member):
            name, args = head(part) or ("", ())
            if name == "exp" and (twin := member / part * f.exp(-args[0])) in members[index + 1 :]:
                angle = min(args[0], -args[0], key=size)
                members[members.index(twin)], members[index] = (member / part * g(angle) for g in (f.cosh, f.sinh))
    return Family.scalar(members, family.particular[0], family.method) if len(family.particular) == 1 else family


def symmetric(family: Family) -> Family:
    """Replace the vectors v(r) for all roots r of a polynomial by the sums of `r^k*v(r)`, whose values hold no root."""
    placeholder = symengine.Symbol("@root")
    groups: dict[tuple[Expr, Vector], list[tuple[Expr, Vector]]] = defaultdict(list)
    for vector in family.basis:
        roots = {call for e in vector for call in e.atoms(symengine.FunctionSymbol) if is_node(call, "RootOf")}
        if len(roots) == 1:
            (root,) = roots
            groups[root.args[0], tuple(entry.xreplace({root: placeholder}) for entry in vector)].append((root, vector))
    basis = list(family.basis)
    for (polynomial, _), group in groups.items():
        if len(group) == len(root_coefficients(polynomial)) - 1:
            for k, (_, vector) in enumerate(group):
                terms = [[root**k * entry for entry in member] for root, member in group]
                sums = (multiply_out(symengine.Add(*column)) for column in zip(*terms, strict=True))
                basis[family.basis.index(vector)] = tuple(sums)
    return replace(family, basis=tuple(basis))
