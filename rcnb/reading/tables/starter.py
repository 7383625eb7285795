from rcnb.reading.starter import example_table, starter  # noqa: F401
