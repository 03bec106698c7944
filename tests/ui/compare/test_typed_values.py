import pytest

from givens_explorer.problems.targets import target_of
from givens_explorer.ui.compare.variables import typed_values

SOURCES = {"k": "planted", "d": "planted", "p": "erdos-renyi", "normalized": "ring"}


def typed(name, text):
    return typed_values(target_of(SOURCES[name]), name, text)


@pytest.mark.parametrize(
    ("name", "text", "values"),
    [
        ("k", "500, 1000,", [500, 1000]),
        ("k", "1, 500", [1, 500]),
        ("k", "100,200,300", [100, 200, 300]),
        ("k", "100 200 300", [100, 200, 300]),
        ("k", "100; 200", [100, 200]),
        ("d", "64,128", [64, 128]),
        ("p", "0.1,0.5", [0.1, 0.5]),
        ("p", "0, 1", [0, 1]),
        ("normalized", "0,1", [False, True]),
    ],
)
def test_a_list_that_has_one_meaning_is_understood(name, text, values):
    assert typed(name, text) == values


@pytest.mark.parametrize(
    ("name", "text", "unclear"),
    [
        ("k", "1,500", "1,500"),
        ("k", "1 500", "1 500"),
        ("k", "500, 1 000", "1 000"),
        ("k", "500 1,000", "1,000"),
        ("k", "500; 2\N{NARROW NO-BREAK SPACE}500", "2\N{NARROW NO-BREAK SPACE}500"),
        ("k", "5,000,000", "5,000,000"),
        ("p", "0,1", "0,1"),
        ("p", "0,1; 0,01", "0,1"),
    ],
)
def test_a_separator_that_may_be_part_of_a_number_is_refused(name, text, unclear):
    with pytest.raises(ValueError, match=f"“{unclear}” could be one number or more"):
        typed(name, text)
