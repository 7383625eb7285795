"""python -m benchmarks [MODULE ...] prints a Markdown table, and exits with 1 if a target is missed."""

import compileall
import pkgutil
import sys
from importlib import import_module
from pathlib import Path

import benchmarks
import rcnb
from benchmarks import Figure


def _ratio(ratio: float) -> str:
    return f"{1 / ratio:.3g} times faster" if ratio < 0.5 else f"{ratio:.2f} times"


def _amount(value: float, unit: str) -> str:
    three_figures = float(f"{value:.3g}")
    return f"{three_figures:g} {unit}".strip()


def _row(figure: Figure) -> tuple[str, bool]:
    ratio = figure.ours / figure.theirs
    missed = figure.at_most is not None and ratio > figure.at_most
    target = "" if figure.at_most is None else _ratio(figure.at_most).replace(".00", "")
    if missed:
        target += ", missed"
    ours, theirs = _amount(figure.ours, figure.unit), _amount(figure.theirs, figure.unit)
    return f"| {figure.work} | {figure.beside} | {ours} | {theirs} | {_ratio(ratio)} | {target} |", missed


def main() -> None:
    known = [module.name for module in pkgutil.iter_modules(benchmarks.__path__) if not module.name.startswith("_")]
    names = sys.argv[1:] or known
    if not set(names) <= set(known):
        sys.exit(f"The benchmarks are: {', '.join(known)}.")
    print("| Work | Beside | Ours | Theirs | Ratio | Target |\n| :-- | :-- | --: | --: | --: | --: |")
    # As pip does for an installed package, and did for the peers.
    compileall.compile_dir(Path(rcnb.__file__).parent, quiet=1)
    any_missed = False
    for name in names:
        for figure in import_module(f"benchmarks.{name}").measure():
            row, missed = _row(figure)
            print(row, flush=True)
            any_missed |= missed
    sys.exit(any_missed)


main()
