"""A paper's model as one file of the user's own, and how the sheets of such a variation tell it from the paper."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from rcnb import define, models
from rcnb.core.definition import ASSUMED, ModelSpec, Step
from rcnb.core.errors import InputError, unknown
from rcnb.core.expr import Branch, Cases, Expr, Number, Symbol, Unknown
from rcnb.core.text import Text

_FOLDER = Path(models.__file__).parent
_LINE = 120
_OPENING = '''"""Your variation on {name}. Edit it, then give this file's path wherever rcnb asks for MODEL.

Its parts, in order: {parts}.
Formulas work in N, mm and degrees. The examples hold the paper's numbers. Once you change a formula they fail, and
every result warns of it, until you put numbers of your own in their `expect`, or empty it.
"""'''

_CHANGED = Text("changed by the user", "利用者が変更")
_ADDED = Text("added by the user", "利用者が追加")
_ALTERED = Text(
    "These steps differ from those of rcnb's {model}: {names}.", "rcnb の {model} と異なるステップ: {names}。"
)


class _Edit(NamedTuple):
    """New text in place of a node's."""

    node: ast.stmt | ast.expr
    text: str


def _edited(source: str, edits: list[_Edit]) -> str:
    """A statement that gives way to nothing takes the rest of its line with it."""
    data, starts = source.encode("utf-8"), [0]  # a node's columns count bytes
    for line in data.splitlines(keepends=True):
        starts.append(starts[-1] + len(line))
    done = len(data)
    for node, text in sorted(edits, key=lambda edit: (edit.node.lineno, edit.node.col_offset), reverse=True):
        start = starts[node.lineno - 1] + node.col_offset
        end = starts[(node.end_lineno or 0) - 1] + (node.end_col_offset or 0)
        if not text:
            start, end = starts[node.lineno - 1], starts[node.end_lineno or 0]
        assert end <= done, "edits overlap"
        data, done = data[:start] + text.encode("utf-8") + data[end:], start
    return data.decode("utf-8")


def _path(module: str) -> Path:
    return _FOLDER.joinpath(*module.split(".")[2:]).with_suffix(".py")


def _own_imports(tree: ast.Module) -> Iterator[tuple[str, str, str]]:
    """What it takes from the models' modules: the module, the name there (none for a whole module), the name here."""
    for node in tree.body:
        if isinstance(node, ast.ImportFrom) and node.module and node.module.startswith(models.__name__):
            for alias in node.names:
                if _path(node.module).is_file():
                    yield node.module, alias.name, alias.asname or alias.name
                else:
                    yield f"{node.module}.{alias.name}", "", alias.asname or alias.name


def _in_order(folder: str) -> dict[str, str]:
    """The text of a paper's modules, and of those that they share with others, in the order that Python runs them."""
    sources: dict[str, str] = {}

    def read(module: str) -> None:
        if module not in sources:
            source = _path(module).read_text(encoding="utf-8")
            for other, _, _ in _own_imports(ast.parse(source)):
                read(other)
            sources[module] = source

    for path in sorted((_FOLDER / folder).glob("[a-z]*.py")):
        read(f"{models.__name__}.{folder}.{path.stem}")
    return sources


def _bound_by(statement: ast.AST) -> set[str]:
    """The names that a statement sets in its own scope."""
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    if isinstance(statement, ast.Name):
        return {statement.id} if isinstance(statement.ctx, ast.Store) else set()
    if isinstance(statement, ast.comprehension | ast.Lambda):
        return set()
    return set().union(*map(_bound_by, ast.iter_child_nodes(statement)))


def _global_names(node: ast.AST, local: frozenset[str] = frozenset()) -> Iterator[ast.Name]:
    """Each use of a module's variable, and none of a function's own."""
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        local |= {one.arg for one in ast.walk(node.args) if isinstance(one, ast.arg)}
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        local = local.union(*map(_bound_by, node.body))
    for loop in getattr(node, "generators", ()):
        local |= _bound_by(loop.target)
    if isinstance(node, ast.Name) and node.id not in local:
        yield node
    for child in ast.iter_child_nodes(node):
        yield from _global_names(child, local)


def _is_of_the_paper(statement: ast.stmt) -> bool:
    """The evidence is of the paper's formula, and must not vouch for another."""
    call = statement.value if isinstance(statement, ast.Expr) else None
    return isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute) and call.func.attr == "evidence"


def _unused(tree: ast.Module, wanted: set[str]) -> list[ast.stmt]:
    """The statements of a shared module that the names `wanted` do not need."""
    unused = []
    for statement in reversed(tree.body):
        if wanted.isdisjoint(_bound_by(statement)):
            unused.append(statement)
        else:
            wanted |= {name.id for name in _global_names(statement)}
    return unused


class _Joiner:
    """Puts modules into one. A name that an earlier module has is given a number."""

    def __init__(self, sources: dict[str, str], folder: str) -> None:
        self._sources, self._folder = sources, folder
        self._trees = {module: ast.parse(source) for module, source in sources.items()}
        self._names: dict[str, dict[str, str]] = {}  # by module: what each of its variables is called in the file
        self._taken: set[str] = set()
        self.imports: dict[str, set[str]] = {}  # each `import x`, with no names, and each `from x import`
        for tree in self._trees.values():
            for node in tree.body:
                self._take_import(node)

    def _take_import(self, node: ast.stmt) -> None:
        if isinstance(node, ast.Import):
            self.imports[ast.unparse(node)] = set()
        elif isinstance(node, ast.ImportFrom) and not str(node.module).startswith(models.__name__):
            for alias in node.names:  # a user's file must last, so it takes rcnb's names from their public place
                is_public = str(node.module).startswith("rcnb.") and alias.name in define.__all__
                module = define.__name__ if is_public else node.module
                self.imports.setdefault(f"from {module} import", set()).add(ast.unparse(alias))
        else:
            return
        self._taken |= {alias.asname or alias.name for alias in node.names}

    def _left_out(self, module: str) -> list[ast.stmt]:
        tree = self._trees[module]
        if module.split(".")[2] != self._folder:
            imports = (one for other in self._trees.values() for one in _own_imports(other))
            return _unused(tree, {name for source, name, _ in imports if source == module})
        found: list[ast.stmt] = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
        found += [node for node in ast.walk(tree) if isinstance(node, ast.stmt) and _is_of_the_paper(node)]
        return found + tree.body[:1] if ast.get_docstring(tree) else found

    def _free_name(self, name: str) -> str:
        free, number = name, 1
        while free in self._taken:
            number += 1
            free = f"{name}_{number}"
        self._taken.add(free)
        return free

    def part(self, module: str) -> str:
        """One module's text, under a heading. Those that it imports come first."""
        tree, left_out = self._trees[module], self._left_out(module)
        kept = [statement for statement in tree.body if statement not in left_out]
        names, modules = {}, {}
        for name in sorted(set().union(*map(_bound_by, kept))):
            names[name] = self._free_name(name)
        for source, there, here in _own_imports(tree):
            if there:
                names[here] = self._names[source][there]
            else:
                modules[here] = self._names[source]
        self._names[module] = names

        edits = [_Edit(statement, "") for statement in left_out]
        gone = {node for statement in left_out for node in ast.walk(statement)}
        used = {node for node in _global_names(tree) if node not in gone}
        edits += [_Edit(node, names[node.id]) for node in used if names.get(node.id, node.id) != node.id]
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute) and node.value in used and ast.unparse(node.value) in modules:
                edits.append(_Edit(node, modules[ast.unparse(node.value)][node.attr]))
        text = _edited(self._sources[module], edits)
        for old, new in names.items():
            text = re.sub(rf"^(def|class) {old}\b", rf"\1 {new}", text, flags=re.MULTILINE)
        heading = f"# ---- {module.rpartition('.')[2]} ".ljust(_LINE, "-")
        remarks = [f"# {line}".rstrip() for line in (ast.get_docstring(tree) or "").splitlines()]
        return "\n".join([heading, *remarks, "", re.sub(r"\n{4,}", "\n\n\n", text).strip()])


def _import_lines(imports: dict[str, set[str]], body: str) -> Iterator[str]:
    used = {node.id for node in ast.walk(ast.parse(body)) if isinstance(node, ast.Name)}
    for start in sorted(imports, key=lambda line: ("rcnb" in line, "numpy" in line, line.startswith("from"), line)):
        names = sorted(name for name in imports[start] if name.split()[-1] in used)
        line = f"{start} {', '.join(names)}".rstrip()
        if len(line) > _LINE:
            yield "\n".join([f"{start} (", *(f"    {name}," for name in names), ")"])
        elif names or start.split()[-1] in used:
            yield line


def _as_variation(body: str, name: str) -> str:
    for node in ast.walk(ast.parse(body)):
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "Definition":
            edits = [_Edit(node.args[0], f'"my-{name}",\n    varies="{name}"')]
            edits += [_Edit(keyword.value, "") for keyword in node.keywords if keyword.arg == "disclaimer"]
            return _edited(body, edits)
    raise AssertionError("Each paper makes a Definition.")


def as_one_file(name: str) -> str:
    """The text of a model file that computes as the paper of that name does. It is made from the paper's own modules."""
    folder, name = name.replace("-", "_"), name.replace("_", "-")
    if folder not in models.names():
        known = [one.replace("_", "-") for one in models.names()]
        raise InputError(unknown(Text("paper's model", "論文のモデル"), name, known))
    sources = _in_order(folder)
    joiner = _Joiner(sources, folder)
    body = _as_variation("\n\n\n".join(map(joiner.part, sources)), name)
    opening = _OPENING.format(name=name, parts=", ".join(module.rpartition(".")[2] for module in sources))
    return "\n\n".join([opening, "\n".join(_import_lines(joiner.imports, body)), body]) + "\n"


def _form(expr: Expr | None) -> object:
    """What is equal for the same formula in two models."""
    if expr is None or isinstance(expr, Symbol):
        return expr is not None and (expr.name, expr.unit)
    if isinstance(expr, Number):
        return repr(float(expr.value))
    inner = [*expr.equation.steps, (expr, expr.equation.residual)] if isinstance(expr, Unknown) else []
    return expr.op, [_form(part) for part in (*expr.args, *(formula for _, formula in inner))]


def _form_of_step(spec: ModelSpec, step: Step) -> object:
    return _form(step.expr), _form(spec.factored.get(step.symbol.name)), step.system


def _unnumbered(expr: Expr) -> Expr:
    """Without the equation numbers of its branches."""
    expr = expr.with_args([_unnumbered(arg) for arg in expr.args])
    return Cases(*(Branch(test, value) for test, value, _ in expr.branches)) if isinstance(expr, Cases) else expr


def mark_changes(spec: ModelSpec, original: ModelSpec) -> None:
    """A step that is not the original's loses its equation number, and says that it is the user's."""
    changed: dict[str, Step] = {}
    for name, step in spec.steps.items():
        old = original.steps.get(name)
        if old is None or _form_of_step(spec, step) != _form_of_step(original, old):
            label = _CHANGED if old else _ADDED
            changed[name] = step._replace(expr=_unnumbered(step.expr), eq=ASSUMED if step.eq == ASSUMED else label)
    spec.steps.update(changed)
    spec.program[:] = [changed.get(item.symbol.name, item) if isinstance(item, Step) else item for item in spec.program]
    names = [name for name, step in changed.items() if not step.repeats]
    if names:
        spec.limits.insert(0, _ALTERED.fill(model=original.name, names=", ".join(names)))
    for code in spec.formulas:
        for old_code in original.formulas:
            if old_code.name == code.name:
                mark_changes(code, old_code)
    if spec.in_check and original.in_check:
        mark_changes(spec.in_check, original.in_check)
