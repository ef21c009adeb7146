"""Which global names a cell reads and which it makes, judged from its text."""

import ast
import symtable
import warnings
from dataclasses import dataclass, field
from functools import lru_cache

#: A bare call of anything else is taken to change its object or its first argument.
_ONLY_LOOK = {"print", "display", "help", "plots", "hp", "practice", "check"}


@dataclass
class Names:
    """What a cell does with names."""

    #: Read before the cell has bound them, so they must come from above.
    reads: set[str] = field(default_factory=set)
    binds: set[str] = field(default_factory=set)
    #: Changed in place, as by ``x[0] = 1`` or ``x.append(1)``.
    changes: set[str] = field(default_factory=set)
    #: Read by the functions that it uses, which may live on in its values.
    late: set[str] = field(default_factory=set)
    #: The imports and plain definitions, each of which can be run without the rest of the cell.
    alone: dict[str, ast.stmt] = field(default_factory=dict)
    #: Every plain definition, even of a name that the cell goes on to bind again.
    functions: dict[str, list[ast.FunctionDef]] = field(default_factory=dict)


@lru_cache(maxsize=512)
def names(source: str) -> Names:
    """Analyse a cell, or raise SyntaxError."""
    with warnings.catch_warnings(action="ignore"):  # running the cell will give them
        compile(source, "cell", "exec")  # which finds errors that parsing lets pass
        reader = _Reader()
        for statement in ast.parse(source).body:
            reader.statement(statement)
        for name in sorted(reader.found.late):  # a function may call one that is defined after it
            reader.read(name)
    return reader.found


@lru_cache(maxsize=2048)
def globals_of(node: ast.AST) -> frozenset[str]:
    """The global names that a function, a class or a comprehension refers to."""
    text = ast.unparse(node)
    scopes = [
        symtable.symtable(f"lambda: {text}" if isinstance(node, ast.expr) else text, "", "exec")
    ]
    found: set[str] = set()
    for scope in scopes:
        found |= {s.get_name() for s in scope.get_symbols() if s.is_global() and s.is_referenced()}
        scopes += scope.get_children()
    return frozenset(found)


def _root(node: ast.AST) -> str:
    """The `x` of ``x[0].y()``, or nothing."""
    while isinstance(node, ast.Attribute | ast.Subscript | ast.Call):
        node = node.func if isinstance(node, ast.Call) else node.value
    return node.id if isinstance(node, ast.Name) else ""


def _mentioned(node: ast.AST) -> set[str]:
    return {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}


def _paired(target: ast.expr, source: ast.expr) -> list[tuple[ast.expr, ast.expr]]:
    """What each variable of a loop runs through, seen through `zip` and `enumerate`."""
    if isinstance(target, ast.Tuple) and isinstance(source, ast.Call):
        skipped = {"zip": 0, "enumerate": 1}.get(ast.unparse(source.func))
        if skipped is not None:
            return list(zip(target.elts[skipped:], source.args, strict=False))
    return [(target, source)]


def _imported(node: ast.Import | ast.ImportFrom) -> list[str]:
    return [alias.asname or alias.name.partition(".")[0] for alias in node.names]


def _is_plain(function: ast.FunctionDef) -> bool:
    """Whether defining it computes nothing."""
    defaults = [*function.args.defaults, *filter(None, function.args.kw_defaults)]
    parts = (part for default in defaults for part in ast.walk(default))
    return not function.decorator_list and not any(isinstance(p, ast.Name) for p in parts)


class _Reader(ast.NodeVisitor):
    """Visits a cell in the order in which Python would run it."""

    def __init__(self) -> None:
        self.found = Names()
        #: The names that each name may be a part or a view of, as `row` in ``for row in A``.
        self.parts_of: dict[str, set[str]] = {}

    def statement(self, node: ast.stmt) -> None:
        if isinstance(node, ast.FunctionDef) and _is_plain(node):
            self.bind(node.name)
            self.found.alone[node.name] = node
            self.found.functions.setdefault(node.name, []).append(node)
            return
        self.visit(node)
        if isinstance(node, ast.Import | ast.ImportFrom):
            self.found.alone |= dict.fromkeys(_imported(node), node)

    def bind(self, name: str) -> None:
        self.found.binds.add(name)
        self.found.alone.pop(name, None)

    def change(self, name: str) -> None:
        self.found.changes |= self.wholes({name})

    def wholes(self, parts: set[str]) -> set[str]:
        return parts.union(*(self.parts_of.get(part, ()) for part in parts))

    def read(self, name: str, seen: frozenset[str] = frozenset()) -> None:
        if name not in self.found.binds:
            self.found.reads.add(name)
        if isinstance(own := self.found.alone.get(name), ast.FunctionDef) and name not in seen:
            self.found.late |= globals_of(own)
            for inner in globals_of(own):
                self.read(inner, seen | {name})

    def visit_Name(self, node: ast.Name) -> None:
        if not isinstance(node.ctx, ast.Store):
            self.read(node.id)
        if not isinstance(node.ctx, ast.Load):
            self.bind(node.id)

    def visit_Assign(self, node: ast.Assign) -> None:
        view = isinstance(node.value, ast.Name | ast.Subscript | ast.Attribute)
        wholes = self.wholes({_root(node.value)}) if view else set()
        for part in (node.value, *node.targets):
            self.visit(part)
        self.parts_of |= {t.id: wholes for t in node.targets if isinstance(t, ast.Name)}

    def visit_AugAssign(self, node: ast.AugAssign) -> None:
        self.read(_root(node.target))
        self.change(_root(node.target))
        self.visit(node.value)
        self.visit(node.target)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> None:
        for part in (node.annotation, *([node.value, node.target] if node.value else [])):
            self.visit(part)

    def visit_NamedExpr(self, node: ast.NamedExpr) -> None:
        self.visit(node.value)
        self.visit(node.target)

    def visit_For(self, node: ast.For) -> None:
        for target, source in _paired(node.target, node.iter):
            self.parts_of |= dict.fromkeys(_mentioned(target), self.wholes({_root(source)}))
        for part in (node.iter, node.target, *node.body, *node.orelse):
            self.visit(part)

    def visit_If(self, node: ast.If | ast.Try) -> None:
        """A name that is bound only on some condition may stay as it was above."""
        before = set(self.found.binds)
        self.generic_visit(node)
        loops = (_mentioned(part.target) for part in ast.walk(node) if isinstance(part, ast.For))
        self.found.reads |= self.found.binds.difference(before, *loops)

    def visit_Subscript(self, node: ast.Subscript | ast.Attribute) -> None:
        if not isinstance(node.ctx, ast.Load):
            self.change(_root(node))
        self.generic_visit(node)

    def visit_Expr(self, node: ast.Expr) -> None:
        if isinstance(call := node.value, ast.Call) and _root(call.func) not in _ONLY_LOOK:
            self.change(_root(call.func))
            self.found.changes.update(
                _root(a) for a in call.args[:1] if not isinstance(a, ast.Call)
            )
        self.generic_visit(node)

    def visit_Import(self, node: ast.Import | ast.ImportFrom) -> None:
        for name in _imported(node):
            self.bind(name)

    def visit_Lambda(self, node: ast.AST) -> None:
        self.found.late |= globals_of(node)
        self.visit_ListComp(node)

    def visit_ListComp(self, node: ast.AST) -> None:
        for name in globals_of(node):
            self.read(name)

    def visit_FunctionDef(self, node: ast.FunctionDef | ast.ClassDef) -> None:
        self.visit_Lambda(node)
        self.bind(node.name)

    visit_Try = visit_If
    visit_Attribute = visit_Subscript
    visit_ImportFrom = visit_Import
    visit_ClassDef = visit_FunctionDef
    visit_SetComp = visit_DictComp = visit_GeneratorExp = visit_ListComp
