"""Conversion in which each `RootOf` of a polynomial is an algebraic generator, as decisions about an equation need.

`to_elements` alone leaves it transcendental. That is sound for identities, and avoids building splitting fields for
answers that list every root of a polynomial.
"""

from collections.abc import Mapping, Sequence

from detools.algebra import polynomials
from detools.algebra.element import Element, common_denominator, common_field
from detools.algebra.expression import to_expr
from detools.algebra.factoring import factor
from detools.algebra.field import Field, Generator
from detools.algebra.roots import ROOT_VARIABLE
from detools.calculus.conversion import to_elements
from detools.errors import UnsupportedError
from detools.functions.measure import size
from detools.functions.nodes import Expr, is_node, nodes_in
from detools.functions.numeric import complex_value
from detools.functions.variables import free_symbols


def to_exact_elements(exprs: Sequence[Expr]) -> list[Element]:
    """Convert expressions together. A root is adjoined over the radicals and the roots that come before it."""
    # A polynomial may hold other roots, which are shorter.
    roots = sorted({root for expr in exprs for root in _roots_in(expr)}, key=lambda root: (size(root), str(root)))
    if not roots:
        return to_elements(exprs)
    everything = [*(root.args[0] for root in roots), *exprs]
    radicals = [g for g in common_field(to_elements(everything)).algebraic if not _roots_in(g.expr)]
    known: dict[Expr, Element] = {}
    for i, root in enumerate(roots):
        polynomial = to_elements(everything, known)[i]
        if polynomial.is_rational_in(ROOT_VARIABLE) and polynomials.is_polynomial(polynomial, ROOT_VARIABLE):
            earlier = [*radicals, *common_field(known.values()).algebraic]
            over = Field.containing(g for g in earlier if g.symbols <= free_symbols(root))
            known[root] = _adjoined(root, _vanishing_factor(root, polynomial, over, known))
    return [element.trimmed() for element in to_elements(everything, known)[len(roots) :]]


def _roots_in(expr: Expr) -> list[Expr]:
    return [call for call in nodes_in(expr) if is_node(call, "RootOf")]


def _vanishing_factor(root: Expr, polynomial: Element, over: Field, known: Mapping[Expr, Element]) -> Element:
    primes = [prime for prime, _ in factor(polynomial, ROOT_VARIABLE, over)]
    if len(primes) > 1 and not free_symbols(root):
        return min(primes, key=lambda prime: abs(complex_value(to_expr(prime), {ROOT_VARIABLE.expr: root})))
    for other, value in known.items():
        if other.args[0] == root.args[0]:
            is_same = (other.args[1:] or (1,)) == (root.args[1:] or (1,))
            primes = [prime for prime in primes if (prime == Element.of(ROOT_VARIABLE) - value) == is_same]
    if len(primes) != 1:
        raise UnsupportedError("a RootOf with parameters must be of an irreducible polynomial")
    return primes[0]


def _adjoined(root: Expr, prime: Element) -> Element:
    *lower, _ = (c.trimmed() for c in prime.coefficients(ROOT_VARIABLE))
    if len(lower) == 1:
        return -lower[0]
    # A generator must be integral: take a multiple of the root.
    scale = common_denominator(lower)
    relation = [c * scale ** (len(lower) - i) for i, c in enumerate(lower)]
    return Element.of(Generator.algebraic(to_expr(scale) * root, relation)) / scale
