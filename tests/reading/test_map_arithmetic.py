"""Arithmetic in a --map."""

import math

import numpy as np
import pytest
from pytest import approx

from rcnb import InputError
from rcnb.reading.map_arithmetic import parse

COLUMNS = {"D": 6.0, "a": 3.0, "d": 2.0, "a/d": 1.25, "fcm,cyl": 30.0, "width (b)": 5.0, "内径": 8.0, "2": 7.0}


def value(text):
    found = parse(text, COLUMNS.get)
    return found.compute({name: np.array([number]) for name, number in found.columns.items()})[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("D/2", 3),
        ("D - a - d", 1),
        ("D - a*d^2", -6),
        ("-d**2 + D", 2),
        ("d^-1 * pi", math.pi / 2),
        ("(D - a)/(d + 1)", 1),
        ("a/d * d", 2.5),  # a header wins
        ("'a'/d", 1.5),
        ("0.8*fcm,cyl", 24),
        ("(width (b) + 1)*1e-1", 0.6),
        ("内径÷２ [m]", 4),
        ("'2'*2", 14),
    ],
)
def test_arithmetic_has_its_usual_order(text, expected):
    assert value(text) == approx(expected)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("E/2", "no column is 'E'"),
        ("D/", "is missing"),
        ("(D/2", "not closed"),
        ("D/2)", "left over"),
        ("1/2", "names no column"),
        ("2D/2", "no column is '2D'"),
        ("D + open('ran', 'w')", "no column"),
        ("(" * 50 + "D/2" + ")" * 50, "too deeply"),
        ("D" + "+D" * 500, "too long"),
    ],
)
def test_what_is_no_arithmetic_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        parse(text, COLUMNS.get)


def test_an_empty_cell_or_a_division_by_zero_gives_no_number():
    found = parse("d^0/a", COLUMNS.get).compute({"d": np.array([np.nan, 1, 1]), "a": np.array([1, 0, 4])})
    assert np.isnan(found[:2]).all() and found[2] == 0.25


def test_a_column_in_another_unit_needs_the_unit_of_the_result():
    assert parse("E [kN/m]", COLUMNS.get) is None
    assert parse("D/2", COLUMNS.get).result_unit({"D": "mm"}, "mm") == "mm"
    assert parse("D/2 [m]", COLUMNS.get).result_unit({"D": "m"}, "mm") == "m"
    assert parse("D/100 [-]", COLUMNS.get).result_unit({"D": "%"}, "") == ""
    with pytest.raises(InputError, match="Add the unit"):
        parse("D/2", COLUMNS.get).result_unit({"D": "m"}, "mm")
