"""A statement's tokens to its syntax tree."""

from collections.abc import Callable
from functools import cache
from typing import Any

from detools.bounds import MAX_DEPTH
from detools.errors import DetoolsError
from detools.maple.automaton import Automaton, StuckError
from detools.maple.diagnostics import syntax_error
from detools.maple.hints import syntax_hint
from detools.maple.primes import resolve_primes
from detools.maple.scanner import BLOCK_OPENERS, Token
from detools.maple.statements import TOO_LONG, Statement
from detools.maple.syntax import Node, items_of
from detools.maple.tables import load_parser

# What Lark hands to a rule: nodes, and the tokens that the grammar names.
Parts = list[Any]

_CLOSERS = {"(": ")", "[": "]", "{": "}"} | {word: f"end {word}" for word in BLOCK_OPENERS}
_OPERAND_STARTS = frozenset({"NAME", "INTEGER", "FLOAT", "STRING"})


def _leaf(kind: str) -> Callable[[Parts], Node]:
    return lambda parts: Node(kind, parts[0].position, [], parts[0].text)


def _prefix(kind: str) -> Callable[[Parts], Node]:
    return lambda parts: Node(kind, parts[0].position, [parts[1]])


def _infix(kind: str) -> Callable[[Parts], Node]:
    return lambda parts: Node(kind, parts[1].position, [parts[0], parts[2]])


def _bracketed(kind: str) -> Callable[[Parts], Node]:
    return lambda parts: Node(kind, parts[0].position, items_of(parts[1]) if len(parts) > 1 else [])


def _applied(kind: str) -> Callable[[Parts], Node]:
    return lambda parts: Node(kind, parts[0].position, [parts[0], *(items_of(parts[2]) if len(parts) > 2 else ())])


def _extend(kind: str, left: Node, right: Node) -> Node:
    """Keep a chain such as a+b+c flat, so that its length does not become depth."""
    if left.kind != kind:
        return Node(kind, left.position, [left, right])
    left.children.append(right)
    return left


def _chain(kind: str, inverse: str = "") -> Callable[[Parts], Node]:
    if inverse:
        return lambda parts: _extend(kind, parts[0], Node(inverse, parts[1].position, [parts[2]]))
    return lambda parts: _extend(kind, parts[0], parts[1])


class _TreeBuilder:
    """One attribute for each alias in the grammar."""

    def __init__(self) -> None:
        self.name, self.integer, self.decimal = (_leaf("name"), _leaf("integer"), _leaf("float"))
        self.string, self.ditto = _leaf("string"), _leaf("ditto")
        self.global_name, self.join, self.assuming = _leaf("global_name"), _infix("join"), _infix("assuming")
        self.negation, self.enumeration, self.quote = (_prefix("negation"), _prefix("enumeration"), _prefix("quote"))
        self.list_of, self.set_of = _bracketed("list"), _bracketed("set")
        self.call, self.index = _applied("call"), _applied("index")
        self.comma, self.add, self.multiply = (_chain("sequence"), _chain("sum"), _chain("product"))
        self.subtract, self.divide = (_chain("sum", "negation"), _chain("product", "reciprocal"))
        self.assignment, self.repeat = _infix("assignment"), _infix("repetition")

    def binary(self, parts: Parts) -> Node:
        left, operator, right = parts
        return Node("binary", operator.position, [left, right], operator.text)

    def logic(self, parts: Parts) -> Node:
        left, operator, right = parts
        return Node("logic", operator.position, [left, right], operator.text)

    def negated(self, parts: Parts) -> Node:
        return Node("logic", parts[0].position, [parts[1]], "not")

    def between(self, parts: Parts) -> Node:
        return Node("logic", parts[1].position, [self.binary(parts[:3]), self.binary(parts[2:])], "and")

    def span(self, parts: Parts) -> Node:
        """An end that is left out is the empty sequence."""
        if isinstance(parts[0], Token):
            parts = [Node("sequence", parts[0].position, []), *parts]
        return self.binary(parts if len(parts) == 3 else [*parts, Node("sequence", parts[1].position, [])])

    def angles(self, parts: Parts) -> Node:
        return Node("angles", parts[0].position, parts[1:-1])

    def row(self, parts: Parts) -> Node:
        return Node("row", parts[0].position, parts)

    def elementwise(self, parts: Parts) -> Node:
        return Node("elementwise", parts[0].position, parts)

    def keyword(self, parts: Parts) -> Node:
        return Node(parts[0].text, parts[0].position, parts[1:])

    def clause(self, parts: Parts) -> Node:
        return Node("clause", parts[0].position, parts[1:], parts[0].text)

    def counter(self, parts: Parts) -> Node:
        return self.clause([parts[0], self.name(parts[1:])])

    def block(self, parts: Parts) -> Node:
        return Node("block", parts[0].position if parts else 0, parts)

    def loop(self, parts: Parts) -> Node:
        *clauses, opener, body = parts
        words = [clause.text for clause in clauses]
        for index, clause in enumerate(clauses):
            mixes = "in" in words and clause.text in ("from", "by", "to")
            if mixes or clause.text in words[:index] or (clause.text == "for" and index):
                raise syntax_error(f"unexpected `{clause.text}`", clause.position)
        return Node("loop", clauses[0].position if clauses else opener.position, [*clauses, body])

    def conditional(self, parts: Parts) -> Node:
        return Node("if", parts[0].position, parts[1:])

    def attempt(self, parts: Parts) -> Node:
        return Node("try", parts[0].position, parts[1:])

    def catch(self, parts: Parts) -> Node:
        return Node("catch", parts[0].position, [*(items_of(parts[1]) if len(parts) > 2 else ()), parts[-1]])

    def use(self, parts: Parts) -> Node:
        return Node("use", parts[0].position, [*parts[1:-2], parts[-1]])

    def declaration(self, parts: Parts) -> Node:
        return Node("declaration", parts[0].position, [self.name(parts), *parts[1:]])

    def declarations(self, parts: Parts) -> Node:
        return Node("declarations", parts[0].position, parts[1:], parts[0].text)

    def parameters(self, parts: Parts) -> Node:
        return Node("parameters", parts[0].position, parts[1:])

    def procedure(self, parts: Parts) -> Node:
        return Node(parts[0].text, parts[0].position, [parts[1], parts[-1]])

    def group(self, parts: Parts) -> Node:
        inner: Node = parts[1] if len(parts) > 1 else Node("sequence", parts[0].position, [])
        return inner

    def member(self, parts: Parts) -> Node:
        package, name = parts
        return Node("index", package.position, [package, self.name([name])], ":-")

    def factorial(self, parts: Parts) -> Node:
        (operand,) = parts
        return Node("call", operand.position, [Node("name", operand.position, [], "factorial"), operand])

    def prime(self, parts: Parts) -> Node:
        return Node("prime", parts[0].position, [parts[0]])

    def arrow(self, parts: Parts) -> Node:
        head, arrow, body = parts
        parameters = [item.children[0] if item.text == "::" and item.children else item for item in items_of(head)]
        if len({parameter.text for parameter in parameters if parameter.kind == "name"}) != len(parameters):
            raise syntax_error("the parameters before -> must be distinct names", head.position)
        return Node("arrow", arrow.position, [*parameters, body])


@cache
def _automaton() -> Automaton:
    return Automaton(load_parser(_TreeBuilder()))


def parse_statement(statement: Statement) -> Node:
    tokens = statement.tokens
    if tokens[0].kind == "HELP":
        return Node("help", tokens[0].position, [], tokens[0].text)
    if tokens[-1].text == TOO_LONG and tokens[-1].kind == "ERROR":
        raise syntax_error(TOO_LONG, tokens[0].position)
    try:
        tree: Node = _automaton().parse(tokens)
    except StuckError as stuck:
        raise (_unexpected(tokens, stuck.index) if stuck.index < len(tokens) else _unfinished(statement)) from None
    if len(tokens) > MAX_DEPTH:
        _check_depth(tree)
    return resolve_primes(tree) if "PRIME" in [token.kind for token in tokens] else tree


def _check_depth(tree: Node) -> None:
    """Chains such as `x!!!` and `a->b->c` nest without brackets."""
    level = [tree]
    for _ in range(MAX_DEPTH):
        if not (level := [child for node in level for child in node.children]):
            return
    raise syntax_error(f"operations are nested more than {MAX_DEPTH} deep", level[0].position)


def _unexpected(tokens: list[Token], index: int) -> DetoolsError:
    kind, text, position = tokens[index]
    hint = syntax_hint(tokens, index)
    if kind == "ERROR":
        return syntax_error(text + hint, position)
    if not hint and kind in _OPERAND_STARTS:
        hint = "; is an operator such as * or a ; missing before it?"
    elif text == "^" and index and (tokens[index - 1].kind != "SYMBOL" or tokens[index - 1].text == ")"):
        hint = "; a power of a power needs parentheses"
    return syntax_error(f"unexpected `{'?' if kind == 'HELP' else text}`{hint}", position)


def _unfinished(statement: Statement) -> DetoolsError:
    awaited: list[str] = []
    for kind, text, _ in statement.tokens:
        if kind == "OPEN_QUOTE" or (kind == "SYMBOL" and text in _CLOSERS):
            awaited.append(_CLOSERS.get(text, text))
        elif kind == "CLOSE_QUOTE" or (kind == "SYMBOL" and text in (")", "]", "}", "end")):
            awaited.pop()
    found = f"`{statement.terminator}`" if statement.terminator else "end of input"
    return syntax_error(f"unexpected {found}" + (f"; a `{awaited[-1]}` is missing" if awaited else ""), statement.end)
