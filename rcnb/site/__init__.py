"""Lessons, explorers and problems as pages that need no Python: they run this library in the browser, on Pyodide."""
