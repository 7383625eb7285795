"""nbval passes in silence on a cell that has no stored run. Here that is a failure."""

import pytest


def pytest_runtest_setup(item):
    cell = getattr(item, "cell", None)
    if cell is not None and cell.source.strip() and cell.execution_count is None:
        pytest.fail("This cell has no stored output to compare with. Run python -m scripts.refresh.", pytrace=False)
