"""Declare a model. The five papers are written with this, and `rcnb scaffold my_model.py` writes one to start from.

Formulas work in N, mm and degrees. A `unit` is what users type and see, such as "", "mm", "N/mm2" or "kN/m".
Wherever words are asked for, give English, or a pair ("English", "Japanese").
`rcnb.define.limits` has the usual limits of inputs, and `rcnb.define.colours` the colours of figures.
"""

from rcnb.core.bars import Steel
from rcnb.core.definition import ASSUMED, DERIVED, DISCLAIMER
from rcnb.core.dice import Dice
from rcnb.core.expr import (
    Expr,
    Number,
    Symbol,
    atan,
    bar_layer,
    bar_size,
    cases,
    cos,
    exp,
    given,
    ln,
    lookup,
    maximum,
    minimum,
    otherwise,
    root,
    sin,
    sqrt,
    tan,
    total,
    when,
)
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.define._case import Case
from rcnb.define._definition import Definition
from rcnb.define._examples import Expected
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing, View

__all__ = [
    "ASSUMED",
    "DERIVED",
    "DISCLAIMER",
    "Case",
    "Chart",
    "Definition",
    "Dice",
    "Drawing",
    "Expected",
    "Expr",
    "Locale",
    "Number",
    "Steel",
    "Symbol",
    "Text",
    "View",
    "atan",
    "bar_layer",
    "bar_size",
    "cases",
    "cos",
    "exp",
    "given",
    "ln",
    "lookup",
    "maximum",
    "minimum",
    "otherwise",
    "root",
    "sin",
    "sqrt",
    "tan",
    "total",
    "when",
]
