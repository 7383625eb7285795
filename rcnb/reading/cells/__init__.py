"""Files as grids of cells, for case tables, records and rosters. It knows no model."""
