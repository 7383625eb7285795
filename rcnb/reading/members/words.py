"""Which input of a model a header names."""

import re
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

from rcnb.cases.table import GIVEN, NOT_USED
from rcnb.core.definition import ModelSpec
from rcnb.core.glossary import header_words
from rcnb.core.headers import HeaderWords
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.headers import (
    LONGEST_HEADER,
    Header,
    key,
    keys,
    mentions,
    runs,
    spelling,
    split_bracket,
    split_header,
    stem,
    unit_of,
)
from rcnb.reading.locate import LAYER
from rcnb.reading.units import fits, is_force
from rcnb.reading.vocabulary import ACCESSORIES, BAR_PARTS, CASE, HARMLESS, NOT_A_FORCE

FACES = ("either_face", "both_faces")
STEEL = ("area", "bars", *FACES)  # the kinds of word that name the steel behind an input
_JAPANESE = "[\u3040-\u9fff]"


class Match(NamedTuple):
    name: str  # an input, or "case"
    kind: str  # a field of HeaderWords
    written: str  # the part of the header that names it
    rest: Header = Header("")  # its unit and multiplier, and the words that are not understood
    layer: int = 0  # of bars, from 1 at the face; 0 where the header names none
    part: str = "bars"  # a key of BAR_PARTS
    owner: str = ""  # the word for the bars that the layer or part is of


def split_layer(text: str) -> tuple[str, int]:
    """A header without the layer of bars that it names, and that layer or else 0."""
    found = LAYER.search(text)
    if found is None:
        return text, 0
    number = found[1] or found[2] or found[3]
    layer = int(number) if number.isascii() else "一二三四".index(number) + 1
    return f"{text[: found.start()]} {text[found.end() :]}".strip(" ,"), layer


def _one_slip(typed: str, meant: str) -> bool:
    """Whether one letter is added, left out, changed, or swapped with the next."""
    while typed and meant and typed[0] == meant[0]:
        typed, meant = typed[1:], meant[1:]
    return meant[1:] in (typed, typed[1:]) or typed[1:] == meant or typed == meant[1::-1] + meant[2:]


def _is_factor(definition: ModelSpec, name: str) -> bool:
    symbol = definition.symbols[name]
    return name != "demand" and not (symbol.unit or symbol.choices or definition.inputs[name].bars)


def _is_close(typed: str, word: str) -> bool:
    return abs(len(typed) - len(word)) * 3 < len(word) + 1 and SequenceMatcher(None, typed, word).ratio() > 0.85


class Headers:
    """The headers that one model knows."""

    def __init__(self, definition: ModelSpec) -> None:
        self.definition = definition
        own = definition.headers.get("case", HeaderWords())
        case = own._replace(sure=own.sure + CASE.sure, likely=own.likely + CASE.likely)
        self.words = {**header_words(definition), "case": case}
        # The demand, and whatever else only a verdict reads.
        read = (
            definition.read_by("utilisation") - definition.read_by(definition.answer.name)
            if definition.has_check
            else set()
        )
        self.check_inputs = definition.check_inputs | read.intersection(definition.inputs)
        self.factors = [
            name for name in definition.inputs if name in self.check_inputs and _is_factor(definition, name)
        ]
        self._by_key: dict[str, tuple[str, str]] = {}
        self._by_spelling: dict[str, tuple[str, str]] = {}
        self._claim_own_labels()
        for kind in ("sure", "assumed", "likely", "summed", *STEEL):
            for name, words in self.words.items():
                if kind not in STEEL or self.takes_bars(name):
                    for word in getattr(words, kind):
                        self._claim(word, name, kind)
        self.match = lru_cache(maxsize=4096)(self._match)
        self._own: dict[str, list[str]] = {name: [] for name in self.words}  # the keys that a slip may be of
        for word, (name, kind) in self._by_key.items():
            self._own[name] += [word] if kind in ("sure", "area", "bars") else []

    def _claim(self, word: str, name: str, kind: str) -> None:
        """Earlier claims win."""
        self._by_spelling.setdefault(spelling(word), (name, kind))
        # D is no d, and vu is a stress where Vu is a force.
        is_demand = name == "demand" and kind != "sure" and len(key(word)) < 4
        needs_capital = word[:1].isupper() and (len(word) == 1 or is_demand)
        if word == name or not needs_capital:
            self._by_key.setdefault(key(word), (name, kind))
        else:
            self._by_spelling.setdefault(spelling(word).upper(), (name, kind))
            self._by_spelling.setdefault(spelling(word).capitalize(), (name, kind))

    def _claim_own_labels(self) -> None:
        """Names, symbols and meanings. A meaning's first clause counts only where a single input has it."""
        for name in self.words:
            self._claim(name, name, "sure")
        clauses: dict[str, set[str]] = {}
        for name, spec in self.definition.inputs.items():
            symbol = spec.symbol.latex
            if re.fullmatch(r"\\[A-Z][a-z]+", symbol):  # a capital Greek letter, which the small one is not
                self._by_spelling.setdefault(spelling(symbol).upper(), (name, "sure"))
            elif not self.doubts(symbol, name):
                self._claim(symbol, name, "sure")
            for meaning in spec.symbol.meaning:
                self._claim(meaning, name, "sure")
                clauses.setdefault(re.split(r"[,:（]", meaning)[0], set()).add(name)
        for clause, names in clauses.items():
            if len(names) == 1:
                self._claim(clause, names.pop(), "sure")

    def takes_bars(self, name: str) -> bool:
        return name != "case" and self.definition.inputs[name].bars is not None

    def name_of(self, header: str) -> str | None:
        """The input that a header names, if any."""
        match = self.match(header)
        return match.name if match and match.name != "case" else None

    def _named(self, text: str) -> Match | None:
        if spelling(text) in self.definition.inputs:  # a model may have both b and B
            return Match(spelling(text), "sure", text)
        found = self._by_spelling.get(spelling(text)) or self._by_key.get(key(text))  # A_v is stirrups, a_v a span
        if found is None and not text.isascii() and not unit_of(text):  # 主筋(上端)
            found = self._by_key.get(re.sub(r"[()]", "", key(text)))
        return Match(*found, text) if found else None

    def _labelled(self, text: str) -> Match | None:
        """A name, or a label and a symbol together: `effective depth d`, `有効高さd`, `d (effective depth)`."""
        found = self._named(text)
        if found:
            return found
        before, inside = split_bracket(text)
        gaps = re.finditer(rf"\s+|(?<={_JAPANESE})(?=[A-Za-zα-ω])", text)
        parts = [(before, inside)] if inside else [(text[: gap.start()], text[gap.end() :]) for gap in gaps]
        for left, right in parts:
            first, second = self._named(left), self._named(right)
            if first and second and first.name == second.name:
                return first if first.kind == "sure" or second.kind != "sure" else second
            if second and second.name != "case" and key(right) == key(second.name) and len(key(right)) > 1:
                if left in self.definition.symbols[second.name].meaning.ja:
                    return second  # 部材係数 γbc
                if not first and re.fullmatch(f"(?!柱|圧縮[鉄側主]){_JAPANESE}+", left):
                    return second._replace(rest=Header("", left_over=() if self.knows(left, second.name) else (left,)))
            # Offices letter things as they like: 水深 H, かぶり c.
            is_letter = re.fullmatch("[A-Za-z][0o]?", right) and not inside and not unit_of(text) and not left.isascii()
            if first and is_letter and first.name != "case" and (second is None or right != second.name):
                rest = Header("", left_over=() if self.is_symbol(right, first.name) else (right,))
                return first._replace(kind="likely" if first.kind == "sure" else first.kind, rest=rest)
        return None

    def _bars(self, text: str) -> Match | None:
        """A layer or a part of some bars: `上端筋 2段目`, `stirrup spacing`."""
        rest, layer = split_layer(text)
        endings = [("bars", "")] if layer else []
        for part, words in BAR_PARTS.items():
            endings += [(part, word) for word in keys(words) if word != "s" or text.endswith(" s")]
        for part, ending in endings:
            if not key(rest).endswith(ending):
                continue
            owner = key(rest).removesuffix(ending)
            found = self._named(owner) if owner else None
            if found and self.takes_bars(found.name) and found.kind != "sure":
                kind = found.kind if found.kind in STEEL else "bars"
                return Match(found.name, kind, text, layer=layer, part=part, owner=owner)
            layered = [name for name, spec in self.definition.inputs.items() if spec.bars and not spec.bars.spaced]
            if layer and not owner and len(layered) == 1:
                return Match(layered[0], "bars", text, layer=layer, part=part)
        return None

    def _with_rest(self, words: str, rest: Header) -> Match | None:
        """What some words name, if the header's unit can be that input's."""
        found = self._labelled(words) or self._bars(words)
        if found is None or found.name == "case":
            return None if rest.unit or rest.left_over else found
        spec = self.definition.inputs[found.name]
        rest = rest.as_one_of("mm" if found.part == "spacing" else spec.symbol.unit)
        if found.part == "bars" and not fits(rest.unit, spec):
            return None
        unknown = [word for word in (*found.rest.left_over, *rest.left_over) if not self.is_symbol(word, found.name)]
        return found._replace(rest=rest._replace(left_over=tuple(unknown)))

    def _match(self, header: str) -> Match | None:
        """What a header names, where no bracket is left over but the input's own symbol."""
        text = tidy(header)
        if not text or len(text) > LONGEST_HEADER or text.endswith((NOT_USED, GIVEN)):
            return None
        parsed, found = split_header(text), self._labelled(text) or self._bars(text)
        if not found and parsed.left_over:  # 主筋(上端) [mm2]
            found = self._with_rest(f"{parsed.words}({' '.join(parsed.left_over)})", parsed._replace(left_over=()))
        if not found and parsed.words != text:
            found = self._with_rest(parsed.words, parsed)
            return None if found and set(found.rest.left_over) & set(parsed.left_over) else found
        return found

    def guess(self, header: str) -> Match | None:
        """What a header names but for a bracket, or a word or two at either end, which are then left over."""
        parsed = split_header(header)
        if header.endswith((NOT_USED, GIVEN)) or mentions(header, ACCESSORIES):
            return None
        tokens = parsed.words.split()
        for start, cut in ((0, 0), (0, 1), (1, 0), (0, 2), (2, 0)):
            end = max(len(tokens) - cut, 0)
            words, other = " ".join(tokens[start:end]), " ".join(tokens[:start] + tokens[end:])
            left_over = (*filter(None, [other]), *parsed.left_over)
            found = self._with_rest(words, parsed._replace(left_over=left_over)) if words else None
            if not found or self.match(other) or self.doubts(parsed.words, found.name):
                continue
            is_vague = len(words) == 1 or (found.kind != "sure" and re.fullmatch("[A-Za-z ]{4,}", words))
            if not (start and is_vague) and not mentions(
                " ".join(left_over), NOT_A_FORCE
            ):  # a flange width is no width
                return found
        return None

    def is_symbol(self, word: str, name: str) -> bool:
        """Whether a word beside an input's name only says the same again, as its letter does."""
        found = self._named(word)
        if (found and found.name == name) or (len(word) > 1 and self.knows(word, name)):
            return True
        if is_force(self.definition.symbols[name].unit):  # t and k are units, and M is another force
            return self.doubts(word, name)
        return re.fullmatch(r"[A-Za-z][0o]?|[A-Zα-ω]'?[a-z\d]{0,2}|[A-Za-zα-ω]'?_[a-z\d]{1,3}", word) is not None

    def doubt(self, name: str) -> Text:
        """What the model has to say to whoever must choose a column for an input, to follow another sentence."""
        doubt = self.words[name].doubt
        return Text(" " + doubt[0], doubt[-1]) if doubt else Text("", "")

    def doubts(self, header: str, name: str) -> bool:
        """Whether a header is one of an input's doubtful words. A short symbol must have its letter case, as V is a
        shear force and v perhaps Poisson's ratio."""
        typed = stem(header)
        return any(
            spelling(typed) == spelling(word) or (len(key(typed)) > 2 and key(typed) == key(word))
            for word in self.words[name].doubtful
        )

    def knows(self, header: str, name: str) -> bool:
        """Whether a header is one of an input's words, whatever its unit and letter case."""
        typed, words = key(stem(header)), self.words[name]
        if self._by_key.get(typed, ("",))[0] == name or self.doubts(header, name):
            return True
        return len(typed) > 1 and typed in keys(words.sure + words.likely)

    def is_slip(self, header: str, name: str) -> bool:
        """Whether a header is one letter from an input's name. Short names are a letter from too many things."""
        return len(key(name)) > 4 and _one_slip(key(stem(header)), key(name))

    def resembles(self, header: str, name: str) -> bool:
        """Whether a header that names no input may have been meant for this one."""
        written = stem(header)
        typed, meant = key(written), key(name)
        if not typed or len(header) > LONGEST_HEADER or header.endswith((NOT_USED, GIVEN)):
            return False
        if self.knows(header, name):
            return True
        if typed in HARMLESS or (written in self.definition.steps and written not in self.definition.inputs):
            return False
        if mentions(header, self.words[name].telling):
            return True
        if len(meant) == 1:
            is_needed = self.definition.inputs[name].default is None and name not in self.definition.steps
            return typed.rstrip("0123456789") == meant or (is_needed and name in written.split())
        names, within = self._own[name], runs(header)
        if meant in within or any(len(word) > 3 and word in within for word in names):
            return True
        if len(meant) > 2 and _one_slip(typed, meant):
            return True
        if len(meant) == 2 and len(typed) > 1 and _one_slip(typed, meant):  # f_tt and f_x, but neither t_w nor F_u
            opens_alike = written[0] == name[0] or (len(typed) == 3 and typed[0] == meant[0])
            return typed == meant[::-1] or (opens_alike and (len(typed) == 3 or "_" in name))
        for word in names:
            if len(word) > 1 and not word.isascii() and word in typed:
                return True
            if len(word) > (3 if word.isascii() else 1) and _is_close(typed, word):
                return True
        return False


@lru_cache(maxsize=8)
def headers_of(definition: ModelSpec) -> Headers:
    return Headers(definition)
