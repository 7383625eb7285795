"""Bytes to text. General detectors go wrong on short tables, so this chooses among the encodings that Excel writes."""

import codecs
import io
import re
from itertools import islice

from rcnb.core.errors import FileError
from rcnb.core.text import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000
_SIGN = "[\xa0°²³µ·×÷±§©®½¼¾ªº«»¿¡£¥€‰–—‘’“”„…•´™Øø]"
_LETTER = "[À-ÿŒœŠšŽž]"
# Outside ASCII, Western text has a few accents within a word, or a sign on its own.
_WESTERN = re.compile(
    rf"(?<=[A-Za-z]){_LETTER}{{1,3}}{_SIGN}?|[«¿¡“„‘’\xa0]?{_LETTER}{{1,2}}(?=[A-Za-z])|{_SIGN}\xa0*|\xa0+{_SIGN}?|[àéèÀ]"
)
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_KANJI = re.compile(rb"[\x81-\x98][\x80-\x9f\xa1-\xfc]")
# A word in half-width kana opens with a full-size letter, and has voicing marks only where they can stand.
_KANA_WORD = re.compile(r"(?![ｧ-ｰ])(?:[ｳｶ-ﾄﾊ-ﾎ]ﾞ|[ﾊ-ﾎ]ﾟ|[｡-ﾝ])+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a]")


def _attempt(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeError:
        return None


def _is_japanese(text: str) -> bool:
    """Kana, full-width signs and common kanji, where other text read as Japanese gives rare kanji and half-width kana."""
    letters = [letter.encode("cp932", "replace") for letter in _NOT_ASCII.findall(text[:_SAMPLE])]
    common = sum(len(code) == 2 and code[0] <= 0x98 for code in letters)
    rare = sum(len(code) == 2 for code in letters) - common
    return common > 2 * rare and common * 6 >= len(letters)


def _is_half_width_kana(text: str) -> bool:
    """As older programs write names, with any kanji among them common ones."""
    words = re.findall("[｡-ﾟ]+", text[:_SAMPLE])
    rest = re.sub("[｡-ﾟ]", "", text[:_SAMPLE])
    well_formed = all(map(_KANA_WORD.fullmatch, words)) and any(len(word) > 1 for word in words)
    return well_formed and (rest.isascii() or _is_japanese(rest))


def _detect(content: bytes) -> str:
    start = content[:4000]
    if start.count(0) * 8 > len(start):
        return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    if _attempt(content, "utf-8") is not None:
        return "iso2022_jp" if b"\x1b$B" in start else "utf-8"
    lines = b"".join(islice((line for line in io.BytesIO(content) if not line.isascii()), _SAMPLE // 10))
    damaged = lines.decode("utf-8", "replace")
    if damaged.count("\ufffd") * 5 < len(damaged) - len(damaged.encode("ascii", "ignore")):
        line = content.decode("utf-8", "replace").partition("\ufffd")[0].count("\n") + 1
        raise FileError(
            Text(
                "it is UTF-8, but line {line} has a byte that is not. Type that line again, or give --encoding.",
                "UTF-8 ですが、{line} 行目に不正なバイトがあります。その行を入力し直すか、--encoding を指定してください。",
            ).fill(line=line)
        )
    japanese, euc = _attempt(lines, "cp932") or "", _attempt(lines, "euc_jp") or ""
    western = (_attempt(lines, "cp1252") or "")[:_SAMPLE]
    strange = len(_NOT_ASCII.findall(_WESTERN.sub("", western)))
    # 梁G1 in cp932 is a dash and an accent in cp1252, a pair that Western text hardly has.
    if _is_japanese(japanese) and (strange or not western or _KANJI.search(lines)):
        return "cp932"
    if western and not strange:
        return "cp1252"
    if _is_japanese(euc) and re.search("[ぁ-ヶ]", euc):
        return "euc_jp"
    if strange * 4 < len(_NOT_ASCII.findall(western)):
        return "cp1252"
    if _is_half_width_kana(japanese):
        return "cp932"
    raise FileError(
        Text(
            'its encoding is not clear. Give it, as in --encoding cp932, or save the file as "CSV UTF-8".',
            "文字コードを判別できません。--encoding cp932 のように指定するか、「CSV UTF-8」で保存してください。",
        )
    )


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the name of its encoding. A byte-order mark wins over `encoding`."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), encoding) or _detect(content)
    try:
        if codecs.lookup(encoding).name == "shift_jis":  # what Windows calls so has ① and ㎜ too
            encoding = "cp932"
        text = content.decode(encoding)
        text.encode("utf-8")  # a few codecs let half a surrogate pair through
    except LookupError:
        raise FileError(
            Text(
                "--encoding {encoding!r} is not known. Usual ones are utf-8, cp932 and cp1252.",
                "--encoding {encoding!r} は不明な文字コードです。utf-8、cp932、cp1252 などを指定してください。",
            ).fill(encoding=encoding)
        ) from None
    except ValueError:
        raise FileError(
            Text(
                "it is not {encoding} text. Save it as CSV or xlsx, or give the right --encoding.",
                "{encoding} のテキストではありません。CSV か xlsx で保存するか、正しい --encoding を指定してください。",
            ).fill(encoding=encoding)
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")  # DOS ends a file with Ctrl-Z
    if "\x00" in text or len(_CONTROL.findall(text[:4000])) * 20 > len(text[:4000]):
        raise FileError(
            Text(
                "it is neither text nor a workbook. Save it as CSV or xlsx.",
                "テキストでもブックでもありません。CSV か xlsx で保存してください。",
            )
        )
    return text, encoding
