from rcnb.cases.load_cases import NO_OWN_FORCE  # noqa: F401
