from rcnb.cases.table import GIVEN, NOT_USED  # noqa: F401
from rcnb.reading.headers import clean_unit, key, size_of, split_bracket  # noqa: F401
