from random import Random

import lark
import pytest

from detools.maple.automaton import Automaton, StuckError
from detools.maple.scanner import scan
from detools.maple.tables import load_parser
from tests.randomness import seeds

OPERANDS = ["a", "2", "f(a,b)", "(a)", "[]", "'a'", "-a", "not a", "<a|b>", "if a then b fi", "proc(a) b end", ""]
OPERATORS = [*"+-*/^,=<$!)", "..", "->", ":=", "::", " and ", " or ", " assuming "]


@pytest.fixture(scope="module")
def parser():
    return load_parser(None)


def shape(tree):
    if isinstance(tree, lark.Tree):
        return str(tree.data), [shape(child) for child in tree.children]
    return tree.value if isinstance(tree, lark.Token) else tree.text


def by_lark(parser, tokens):
    """Return the shape of the tree, or the index of the token at which Lark stops."""
    names, session = {t.pattern.value: t.name for t in parser.terminals}, parser.parse_interactive()
    for index, (kind, text, _) in enumerate([*tokens, ("$END", "", 0)]):
        try:
            tree = session.feed_token(lark.Token(names.get(text, kind) if kind == "SYMBOL" else kind, text))
        except lark.UnexpectedToken:
            return index
    return shape(tree)


@pytest.mark.parametrize("seed", seeds(3))
def test_it_agrees_with_larks_own_loop(parser, seed):
    random, automaton, kinds = Random(seed), Automaton(parser), set()
    for _ in range(300):
        parts = [random.choice(OPERANDS) + random.choice(OPERATORS) for _ in range(random.randint(0, 3))]
        tokens = list(scan("".join(parts) + random.choice(OPERANDS)))
        try:
            found = shape(automaton.parse(tokens))
        except StuckError as stuck:
            found = stuck.index
        assert found == by_lark(parser, tokens)
        kinds.add(type(found))
    assert kinds == {tuple, int}
