from rcnb.reading.vocabulary import TOTALS  # noqa: F401
