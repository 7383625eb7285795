"""What the studies share."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from rcnb.core.evaluation import Evaluation
from rcnb.graphics.chart import Chart
from rcnb.views.blocks import Document

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Study(Document):
    """Shows itself in a notebook. `plot()` is its first plot, as a plotly figure."""

    def plot(self) -> Figure:
        return next(block for block in self._blocks if isinstance(block, Chart)).figure()


def scaled(member: Evaluation, factors: Mapping[str, Any]) -> Evaluation:
    """A row of copies of one member for each set of factors on its inputs. Its segments share a factor."""
    count = len(next(iter(factors.values())))
    changes = {name: np.asarray(factor)[:, None] * member[name] for name, factor in factors.items()}
    # Where a segment has no value for an input, its copies have none either.
    changes = {name: np.ma.masked_invalid(v) if np.isnan(v).any() else v for name, v in changes.items()}
    return member.changed(changes, np.arange(count)[:, None])


def answers(copies: Evaluation) -> Any:
    return copies[copies.definition.answer.name][:, 0]
