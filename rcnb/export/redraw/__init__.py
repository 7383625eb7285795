"""plotly figures, redrawn by matplotlib for paper."""
