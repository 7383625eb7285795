"""The public functions that take a model and a table of cases."""
