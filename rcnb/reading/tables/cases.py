"""The table of cases is in `rcnb.cases`."""

from rcnb.cases.table import CaseTable

__all__ = ["CaseTable"]
