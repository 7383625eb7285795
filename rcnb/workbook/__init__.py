"""A table of cases as an Excel workbook with live formulas."""
