"""A reduced record, as users hold it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from rcnb.core.units import Locale
from rcnb.records.reduction import Reduction

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

    from rcnb.records.widget import RecordWidget
    from rcnb.views.blocks import Document


class Record(Reduction):
    """A load-displacement record, reduced. In a notebook it shows as a sheet.

    Numbers are in mm, kN, kN/mm and kN*m. `to_dict()` has them all, and each of these is also an attribute:
    points, gaps, load_max, load_min, energy, cycles, peak, envelope, fall_to_80, bulging, warnings.
    `displacement` and `load` are the readings.
    """

    @property
    def warnings(self) -> list[str]:
        """What was assumed, skipped or looks wrong. Empty for a clean record."""
        return [warning.en for warning in self._warnings]

    def to_dict(self, *, lang: str = "en") -> dict[str, Any]:
        """Every result, as `rcnb record --json` prints it."""
        readings, x = self._readings, self.displacement
        low, high = self._point(x.min(), self.load_min), self._point(x.max(), self.load_max)
        extremes: dict[str, float] = {}
        for key in high:
            extremes |= {f"{key}_max": high[key], f"{key}_min": low[key]}
        return {
            "columns": {"x": readings.x_names, "y": readings.y_names},
            "points": self.points,
            "gaps": self.gaps,
            "gap_rows": readings.gaps,
            **extremes,
            "energy": self.energy,
            "tolerance": self.tolerance,
            "peak": self.peak,
            "fall_to_80": self.fall_to_80,
            "bulging": self.bulging,
            "warnings": list(map(Locale(lang), self._warnings)),
            "cycles": self.cycles,
            "envelope": self.envelope,
        }

    def to_frame(self, *, lang: str = "en", units: str = "si") -> DataFrame:
        """A row per cycle, headed `name [unit]`. For a joint, in moment and drift."""
        from pandas import DataFrame

        from rcnb.records.view import RecordView

        return DataFrame(RecordView(self, Locale(lang, units)).columns())

    def sheet(self, *parts: str, lang: str = "en", units: str = "si") -> Document:
        """The whole sheet, or its named parts: results, bulging, cycles, method. `lang` is en or ja, `units` si or kgf."""
        from rcnb.records.sheet import sheet
        from rcnb.records.view import RecordView

        return sheet(RecordView(self, Locale(lang, units)), parts)

    def plot(self, kind: str = "loops", *, lang: str = "en", units: str = "si") -> Figure:
        """A plotly figure of the `loops` with their envelope, the `history`, `stiffness`, `energy` or `damping`."""
        from rcnb.records.plots import chart
        from rcnb.records.view import RecordView

        return chart(kind, RecordView(self, Locale(lang, units))).figure()

    def widget(self, *, lang: str = "en", units: str = "si") -> RecordWidget:
        """Step through the cycles, and try another tolerance. Its `result` is the record as it is shown."""
        from rcnb.records.widget import RecordWidget

        return RecordWidget(self, Locale(lang, units))

    def __repr__(self) -> str:
        return f"<record: {self.points} points, {len(self.cycles)} cycles{', with warnings' if self._warnings else ''}>"

    def _repr_markdown_(self) -> str:
        return self.sheet().markdown

    def _ipython_display_(self) -> None:
        self.sheet()._ipython_display_()
