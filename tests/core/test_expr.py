from rcnb.core.expr import Number, Symbol, bar_size, given, replaced
from rcnb.core.text import Text

top, bottom = (Symbol(name, "mm2", Text(name, name), name) for name in ("top", "bottom"))


def test_the_symbol_inside_given_and_bar_size_is_replaced_only_on_request():
    formula = given(top) & (bar_size(top) > 10)
    assert replaced(formula, lambda _: bottom) is formula
    assert replaced(formula, lambda _: bottom, inside=True).symbols() == (bottom,)
    assert replaced(formula, lambda _: Number(1), inside=True) is formula
