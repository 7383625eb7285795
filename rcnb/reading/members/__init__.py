"""A table of members, stage by stage: `columns`, `choices`, `cases`, and then `questions`."""
