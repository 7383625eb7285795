"""A file of forces, stage by stage: `columns`, `rows`, and their `join` to the schedule."""
