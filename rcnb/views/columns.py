"""Results as the columns of a table."""

from typing import Any

import numpy as np

from rcnb.core.definition import ModelSpec
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Symbol
from rcnb.core.units import Locale


def heading(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def result_heading(definition: ModelSpec, symbol: Symbol, say: Locale) -> str:
    """`V_y [kN]`; and `x_m_used [mm]` for a value that may be given or computed."""
    for check in definition.checks if definition.chosen else ():
        if check.utilisation == symbol.name:
            return f"{check.name} utilisation"
    return heading(symbol.name + ("_used" if symbol.name in definition.inputs else ""), say.unit(symbol.unit).name)


def code_headings(code: ModelSpec, say: Locale) -> tuple[str, str]:
    return heading(code.name, say.unit(code.answer.unit).name), f"{code.name} remarks"


def result_headings(definition: ModelSpec, say: Locale) -> list[str]:
    """Every heading that a result table may have for what rcnb computed, but for `status` and `message`."""
    steel = [spec.symbol for spec in definition.inputs.values() if spec.bars]
    found = [result_heading(definition, symbol, say) for symbol in (*steel, *definition.all_results)]
    found += [f"{name} utilisation" for name in definition.check_names] + ["governs"]
    return found + [text for code in definition.codes for text in code_headings(code, say)]


def _column(ev: Evaluation, symbol: Symbol, say: Locale) -> Any:
    values = ev[symbol.name]
    if symbol.name in ev.definition.inputs:
        values = np.where(ev.failed, np.nan, values)
    return np.ravel(say.convert(values, symbol.unit))


def input_columns(ev: Evaluation, say: Locale) -> dict[str, Any]:
    """The inputs that were given, and empty where they were not."""
    columns = {}
    for name, spec in ev.definition.inputs.items():
        symbol = spec.symbol
        if ev.given[name].any():
            values = ev[name] if symbol.choices else say.convert(ev.entries[name].values, symbol.unit)
            values = np.where(ev.given[name], values, "" if symbol.choices else np.nan)
            columns[heading(name, say.unit(symbol.unit).name)] = np.broadcast_to(values, ev.shape).ravel()
    return columns


def result_columns(ev: Evaluation, say: Locale) -> dict[str, Any]:
    """The results, then `status` and `message`."""
    symbols = ev.results()
    if ev.has_extras:  # a check from a drawing also gives what its bars came to
        steel = [spec.symbol for name, spec in ev.definition.inputs.items() if ev.entries[name].bars is not None]
        steps = ev.definition.steps
        first = [
            symbol for symbol in ev.definition.headline if steps[symbol.name].extra
        ]  # what those inputs are given for
        symbols = [*first, *steel, *symbols]
    columns = {result_heading(ev.definition, symbol, say): _column(ev, symbol, say) for symbol in symbols}
    return {**columns, "status": np.ravel(ev.status()), "message": np.ravel(ev.message(say))}
