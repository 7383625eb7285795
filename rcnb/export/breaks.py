"""Breaking long LaTeX formulas into lines, from estimated widths in em. Neither Typst nor Word does it for us."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(r"\\(?:begin|end)\{[^}]*\}|\\[A-Za-z]+\s*|\\.|[\d.]+|.", re.DOTALL)
_ROWS = re.compile(
    r"\\begin\{(aligned|align\*?|split|gathered|gather\*?|multline\*?|equation\*?)\}(.*)\\end\{\1\}", re.DOTALL
)
_RELATIONS = {"=", "<", ">", *(f"\\{name}" for name in ("lt", "gt", "le", "ge", "leq", "geq", "ne", "neq", "approx"))}
_SIGNS = {"+", "-", r"\pm", r"\mp"}
_PRODUCTS = {r"\times", r"\cdot", r"\div"}
_FRACTIONS = {r"\frac", r"\dfrac", r"\tfrac"}
_SPACES = {r"\,": 0.17, "\\ ": 0.25, r"\;": 0.28, r"\quad": 1, r"\qquad": 2}
_WORDS = {r"\text", r"\mathrm", r"\operatorname", r"\mathbf", r"\mathit", r"\textrm"}
_NAMES = {r"\min", r"\max", r"\tan", r"\sin", r"\cos", r"\log", r"\exp", r"\sum"}
_INDENT = r"\qquad "


class FormulaRow(NamedTuple):
    """What stands left and right of the point on which the rows are aligned."""

    left: str
    right: str


def is_wide(letter: str) -> bool:
    """Kana and kanji are a whole em."""
    return ord(letter) > 0x2E7F


def _opens(token: str) -> bool:
    return token == "{" or token.startswith(r"\begin{")


def _closes(token: str) -> bool:
    return token == "}" or token.startswith(r"\end{")


class _Atom(NamedTuple):
    """A token with its arguments and scripts. No line ends inside one."""

    head: str
    arguments: list[str]
    scripts: list[str]

    @property
    def text(self) -> str:
        return "".join([self.head, *self.arguments, *self.scripts])

    @property
    def name(self) -> str:
        return self.head if self.head == "\\ " else self.head.strip()

    @property
    def width(self) -> float:
        return self._body() + 0.72 * max((width(script[1:]) for script in self.scripts), default=0)

    def _body(self) -> float:
        name, inner = self.name, [width(argument) for argument in self.arguments]
        if name.startswith("{"):
            return width(name[1:-1])
        if name.startswith(r"\begin"):
            return 1 + max(map(width, _split(name[name.index("}") + 1 : name.rfind(r"\end")], "\\\\")))
        if name in _FRACTIONS:
            return max(inner, default=0) + 0.3
        if name in _WORDS:
            return sum(1 if is_wide(letter) else 0.52 for letter in "".join(self.arguments)[1:-1])
        if name in (r"\left", r"\right"):
            return 0.62
        if inner:
            return sum(inner) + (1.2 if name == r"\sqrt" else 0)
        if name in _RELATIONS or name in _SIGNS or name in _PRODUCTS:
            return 1.28 if name in _RELATIONS else 1.17
        if name[0] in "0123456789.":
            return 0.5 * len(name) - 0.25 * name.count(".")
        if name in "()[],|":
            return 0.38
        if name in _SPACES:
            return _SPACES[name]
        if name in _NAMES:
            return 1.7
        if is_wide(name[0]):
            return 1
        return 0.75 if name.isupper() else 0.58


def _groups(latex: str) -> Iterator[str]:
    """Tokens, with each pair of braces and each environment as one."""
    depth, group = 0, ""
    for token in _TOKEN.findall(latex):
        if _opens(token):
            depth += 1
        elif _closes(token):
            depth -= 1
        group += token
        if depth <= 0:
            yield group
            depth, group = 0, ""
    if group:
        yield group


def _split(latex: str, mark: str) -> list[str]:
    parts = [""]
    for group in _groups(latex):
        if group == mark:
            parts.append("")
        else:
            parts[-1] += group
    return parts


def _atoms(latex: str) -> list[_Atom]:
    atoms: list[_Atom] = []
    groups = (group for group in _groups(latex) if not group.isspace())
    for group in groups:
        last = atoms[-1] if atoms else None
        if last and group in ("^", "_"):
            script = next(groups, "")
            last.scripts.append(group + script + (next(groups, "") if script.strip() in _WORDS else ""))
        elif last and last.name in (r"\left", r"\right") and not last.arguments:
            last.arguments.append(group)
        elif last and last.name == r"\sqrt" and not last.arguments and group == "[":
            last.arguments.append("[" + "".join(iter(lambda: next(groups, "]"), "]")) + "]")
        elif last and group[0] == "{" and not last.scripts and _takes_argument(last):
            last.arguments.append(group)
        else:
            atoms.append(_Atom(group, [], []))
    return atoms


def _takes_argument(atom: _Atom) -> bool:
    others = (*_RELATIONS, *_SIGNS, *_PRODUCTS, *_SPACES, r"\left", r"\right")
    is_command = atom.name[0] == "\\" and atom.name[1:].isalpha() and atom.name not in others
    return is_command and sum(one[0] == "{" for one in atom.arguments) < (2 if atom.name in _FRACTIONS else 1)


@lru_cache(maxsize=4096)
def width(latex: str) -> float:
    return sum(atom.width for atom in _atoms(latex))


def _stacked(atom: _Atom, room: float) -> _Atom:
    """A fraction or root that is wider than a line gets several lines inside it."""
    if atom.width <= room or atom.name not in (*_FRACTIONS, r"\sqrt", r"\boxed"):
        return atom
    arguments = []
    for argument in atom.arguments:
        lines = _lines(argument[1:-1], room - 2, 0) if argument[0] == "{" else []
        inside = r"\begin{gathered}" + r" \\ ".join(lines) + r"\end{gathered}" if len(lines) > 1 else "".join(lines)
        arguments.append(f"{{{inside}}}" if lines else argument)
    return atom._replace(arguments=arguments)


def _cost(before: _Atom, atom: _Atom) -> float | None:
    """How bad a place between two atoms is for a break; None where there must be none."""
    if before.name in (*_RELATIONS, *_SIGNS, *_PRODUCTS, "(", "[", "/", r"\left", r"\qquad"):
        return None
    for cost, names in ((0, _RELATIONS), (1, _SIGNS), (4, _PRODUCTS)):
        if atom.name in names:
            return cost
    if atom.name in _WORDS or atom.name in _SPACES:  # a unit stays with its number
        return None
    if before.name in ("\\ ", r"\quad") or (before.name == "," and not re.match(r"\d{3}", atom.name)):
        return 2
    if before.name in (r"\,", ")", r"\right") and atom.name in ("(", r"\left", *_FRACTIONS):
        return 6
    return 12 if before.name == r"\," or (before.name.isalpha() and atom.name.isalpha()) else None


def _line_end(atoms: list[_Atom], widths: list[float], start: int, space: float) -> int:
    """At the loosest operator that leaves the line reasonably full."""
    end, least_cost, used, depth = len(atoms), float("inf"), 0.0, 0
    if sum(widths[start:]) <= space:
        return end
    for at in range(start + 1, len(atoms)):
        before = atoms[at - 1]
        used += widths[at - 1]
        if used > space and end < len(atoms):
            break
        if before.name in ("(", r"\left"):
            depth += 1
        elif before.name in (")", r"\right"):
            depth -= 1
        cost = _cost(before, atoms[at])
        if cost is not None:
            cost += 2.5 * depth + 16 * (1 - used / space) ** 2
            if cost <= least_cost:
                end, least_cost = at, cost
    return end


def _lines(latex: str, room: float, indent: float) -> list[str]:
    if width(latex) <= room:
        return [latex]
    atoms = [_stacked(atom, room - indent - 2) for atom in _atoms(latex)]
    widths = [atom.width for atom in atoms]
    lines: list[str] = []
    start = still_open = 0  # \left brackets, which each line must close and the next open again
    while start < len(atoms):
        end = _line_end(atoms, widths, start, room - indent if lines else room)
        opening, names = r"\left. " * still_open, [atom.name for atom in atoms[start:end]]
        still_open += names.count(r"\left") - names.count(r"\right")
        lines.append(opening + " ".join(atom.text for atom in atoms[start:end]) + r" \right." * still_open)
        start = end
    return lines


def _given_rows(latex: str) -> Iterator[FormulaRow]:
    latex = re.sub(r"(?<!\\)%.*", "", latex).strip()
    while (match := _ROWS.fullmatch(latex)) and len(list(_groups(latex))) == 1:
        latex = match[2].strip()
    for line in filter(str.strip, _split(latex, "\\\\")):
        first, *cells = _split(re.sub(r"^\[[-\d.]+\w\w\]", "", line), "&")
        if not cells:
            yield FormulaRow("", first)
            continue
        for at in range(1, len(cells), 2):  # each further pair of columns stands apart
            cells[at] = _INDENT + cells[at]
        yield FormulaRow(first, "".join(cells))


def rows(latex: str, room: float) -> list[FormulaRow]:
    """A display formula as rows that fit in `room`. They are aligned on their first & alone."""
    given = list(_given_rows(latex))
    margin = max((width(row.left) for row in given), default=0)
    if margin > room / 3 and any(margin + width(row.right) > room for row in given):
        given, margin = [FormulaRow("", f"{row.left} {row.right}") for row in given], 0
    broken = []
    for row in given:
        first, *more = _lines(row.right, room - margin, _SPACES[_INDENT.strip()])
        broken.append(FormulaRow(row.left, first))
        for line in more:
            lines_up = row.left.strip() and line[0] == "="
            broken.append(FormulaRow("", line if lines_up else _INDENT + line))
    return broken


def rejoined(given: list[FormulaRow], room: float) -> list[FormulaRow]:
    """With each row that goes on from the one above put at the end of that, where there is room."""
    room -= max((width(row.left) for row in given), default=0)
    joined: list[FormulaRow] = []
    for row in given:
        if joined and not row.left.strip() and continues(row.right):
            longer = f"{joined[-1].right} {row.right.strip().removeprefix(_INDENT.strip())}"
            if width(longer) <= room:
                joined[-1] = FormulaRow(joined[-1].left, longer)
                continue
        joined.append(row)
    return joined


def continues(latex: str) -> bool:
    """Whether a row goes on from the one above."""
    return any(atom.name in (*_RELATIONS, *_SIGNS, _INDENT.strip()) for atom in _atoms(latex)[:1])


def paired(latex: str) -> str:
    """With \\left and \\right on each pair of brackets, so that a power belongs to the whole and not to its last sign."""
    tokens, waiting = _TOKEN.findall(latex), [list[int]()]  # for each group that is open: its open brackets
    text_depth = 0  # of the \text that we are in
    for at, token in enumerate(tokens):
        before, group = tokens[at - 1].strip() if at else "", waiting[-1]
        if _opens(token) or token.strip() == r"\left":
            waiting.append([])
            if not text_depth and before.startswith(r"\text"):
                text_depth = len(waiting)
        elif (_closes(token) or token.strip() == r"\right") and len(waiting) > 1:
            if text_depth == len(waiting):
                text_depth = 0
            waiting.pop()
        elif token in ("&", "\\\\"):
            group.clear()
        elif (
            token in "()|" and not text_depth and not re.fullmatch(r"[_^]|\\(left|right|middle|[bB]igg?[lrm]?)", before)
        ):
            while token == ")" and group and tokens[group[-1]] == "|":
                group.pop()
            if token != "(" and group and tokens[group[-1]] == token.replace(")", "("):
                start = group.pop()
                tokens[start], tokens[at] = rf"\left{tokens[start]}", rf"\right{token}"
            elif token != ")":
                group.append(at)
    return "".join(tokens)


def bracketed(latex: str) -> str:
    """With brackets on a fraction that is all of a numerator or denominator.

    In type of one size, either bar could be taken for the main one.
    """
    parts, waiting = [], 0
    for group in _groups(latex):
        if group.strip() in _FRACTIONS:
            waiting = 2
        elif group[0] == "{" and group[-1] == "}":
            inner = bracketed(group[1:-1])
            atoms = _atoms(inner) if waiting > 0 else []
            if len(atoms) == 1 and atoms[0].name in _FRACTIONS:
                inner = rf"\left({inner}\right)"
            group, waiting = f"{{{inner}}}", waiting - 1
        parts.append(group)
    return "".join(parts)


def modern(latex: str) -> str:
    """With each \\tag written out, which pandoc would drop, and each {\\rm x} as it can read it."""
    latex = re.sub(r"\{\\(rm|bf|it)(?![A-Za-z])\s*([^{}]*)\}", r"{\\math\1{\2}}", latex)
    return re.sub(r"\\tag(\*?)\{([^{}]*)\}", lambda m: rf"\qquad\text{{{m[2] if m[1] else f'({m[2]})'}}}", latex)


def aligned(lines: list[FormulaRow]) -> str:
    return r"\begin{aligned}" + " \\\\\n".join(f"{row.left} & {row.right}" for row in lines) + r"\end{aligned}"
