import inspect
import sys

import pytest

import detools


@pytest.fixture(scope="module")
def session():
    """An expression within the limit on nesting, but too deep for Python's usual limit on recursion."""
    session = detools.Session()
    session.run("e := x: for i to 450 do e := f(1+e) end do: ode := diff(y(x),x) = e*y(x):")
    return session


def test_a_deep_expression_reaches_sympy_and_operators(session):
    limit = sys.getrecursionlimit()
    assert session["e"].to_sympy().func.__name__ == "f"
    assert detools.de2diffop(session["ode"]).order == 1
    assert sys.getrecursionlimit() == limit


def test_every_function_is_wrapped_to_widen_the_limit():
    functions = [member for name in detools.__all__ if inspect.isfunction(member := getattr(detools, name))]
    assert [function.__name__ for function in functions if not hasattr(function, "__wrapped__")] == []


def test_a_hint_points_past_the_wrapper_at_the_caller():
    with pytest.warns(UserWarning, match="Pi") as caught:
        detools.DEnormal("diff(y(x),x,x) = pi*y(x)")
    assert caught[0].filename == __file__
