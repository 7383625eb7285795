from rcnb.reading.headers import key, keys
from rcnb.reading.vocabulary import LOAD_CASES


def is_load_case(header: str) -> bool:
    return key(header) in keys(LOAD_CASES)
