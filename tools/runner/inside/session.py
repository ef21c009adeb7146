"""Run a page's cells so that each gives what it would if the page were run from the top.

A cell gets copies of the values that it reads. So running it twice gives the same result twice,
whatever it changes and whatever was run in between.
"""

import ast
import builtins
import json
import linecache
import time
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from typing import Any
from unittest.mock import patch

from hpcode import practice

from . import curves, errors, values
from .outputs import Output
from .plan import Cell, Needs, needs, plan


class Session:
    """The Python of one page. It reports by calling `post` with one event, as JSON."""

    def __init__(self, post: Callable[[str], object]) -> None:
        self.post = post
        #: One namespace serves every cell, since a function keeps the one that it was defined in.
        self.space: dict[str, Any] = {}
        #: What each cell made when it last ran, under a key for all the code that went into it.
        self.kept: dict[int, tuple[int, dict[str, Any]]] = {}

    def handle(self, request: str) -> None:
        """Do some jobs: ``run`` a cell, ``redraw`` its figure, or ``check`` a function in it."""
        asked = json.loads(request)
        self.cells = [Cell(**cell) for cell in asked["cells"]]
        self.plan = plan(self.cells)
        self.keys: list[int] = []
        #: The cells that this request has tried, each with the cell that failed it, or with None.
        self.tried: dict[int, int | None] = {}
        for index, (cell, found) in enumerate(zip(self.cells, self.plan, strict=True)):
            given = [(name, self.keys[at]) for name, at in found.values.items()]
            lines = [ast.dump(s, include_attributes=True) for _, s in found.statements.values()]
            self.keys.append(hash((cell.source, *given, *lines)))
            name, text = errors.file_name(index), f"{cell.source}\n".splitlines(keepends=True)
            linecache.cache[name] = len(cell.source), None, text, name
        self._send(None, "plan", needs=[sorted(found.cells) for found in self.plan])
        for job in asked["jobs"]:
            index = job["cell"]
            if job["action"] == "run":
                self._run(index, again=True)
            elif job["action"] == "redraw":
                self._look(index, "panels", self._redraw)
            else:
                self._check(index, job["name"])
        self._send(None, "done")

    def _send(self, index: int | None, event: str, /, **details: Any) -> None:
        self.post(json.dumps({"event": event, "cell": index} | details))

    def _run(self, index: int, *, again: bool = False) -> int | None:
        """Bring a cell's values up to date. Return the cell that failed, if one did."""
        if index not in self.tried and (again or not self._fresh(index)):
            before = self.kept[index][1] if self._fresh(index) else None
            self.kept.pop(index, None)
            work = partial(self._execute, index)
            self.tried[index] = self._attempt(index, self.plan[index], work, {})
            # The same code can give other values, if it draws random numbers with no seed.
            after = self.kept.get(index)
            if before is None or after is None or not values.alike(before, after[1]):
                self._forget_below(index)
        return self.tried.get(index)

    def _fresh(self, index: int) -> bool:
        return index in self.kept and self.kept[index][0] == self.keys[index]

    def _forget_below(self, index: int) -> None:
        """Drop what was computed from a cell's old values, and tell the page."""
        gone, surprised = {index}, False
        for below, found in enumerate(self.plan):
            if gone.intersection(found.values.values()):
                gone.add(below)
                surprised |= self._fresh(below)
                self.kept.pop(below, None)
        if surprised:
            self._send(index, "changed", cells=sorted(gone - {index}))

    def _look(self, index: int, name: str, work: Callable[..., None], **details: str) -> None:
        """Do something with a name, as it stands just after a cell."""
        reader = Cell(name, scope=self.cells[index].scope)
        found = needs(reader, self.cells, self.plan[: index + 1])
        self._attempt(index, found, lambda: work(index, eval(name, self.space)), details)

    def _attempt(
        self, index: int, found: Needs, work: Callable[[], None], details: dict[str, str]
    ) -> int | None:
        send: Callable[..., None] = partial(self._send, index, **details)
        for above in sorted(set(found.values.values())):
            if (failed := self._run(above)) is not None:
                send("blocked", by=failed, needs=sorted(found.cells))
                return failed
        send("start", needs=sorted(found.cells))
        output, began, problem = Output(send), time.perf_counter(), None
        with (
            redirect_stdout(output),
            redirect_stderr(output),
            warnings.catch_warnings(action="default"),
            patch.multiple(builtins, create=True, display=output.display, input=_no_keyboard),
        ):
            try:
                self._prepare(found)
                work()
            except BaseException as error:  # such as SystemExit
                if isinstance(error, MemoryError):
                    self.space.clear()  # which may free the memory that describing it takes
                problem = errors.describe(error)
        output.flush()
        send("end", error=problem, seconds=time.perf_counter() - began)
        return index if problem else None

    def _prepare(self, found: Needs) -> None:
        """Leave in the namespace exactly what a cell needs."""
        self.space.clear()
        self.space["__name__"] = "__main__"
        # Imports go first, since a definition's annotations may use them.
        statements = dict.fromkeys(found.statements.values())
        for at, statement in sorted(statements, key=lambda s: isinstance(s[1], ast.FunctionDef)):
            exec(compile(ast.Module([statement], []), errors.file_name(at), "exec"), self.space)
        copies: dict[int, Any] = {}
        for name, at in found.values.items():
            if name in (made := self.kept[at][1]):
                self.space[name] = values.copied(made[name], copies)

    def _execute(self, index: int) -> None:
        """Run a cell, and show the value of a last expression, as a notebook does."""
        file, source = errors.file_name(index), self.cells[index].source
        body = ast.parse(source, file).body
        last = body[-1] if body and not source.rstrip().endswith(";") else None
        quiet = body[:-1] if isinstance(last, ast.Expr) else body
        exec(compile(ast.Module(quiet, []), file, "exec"), self.space)
        if isinstance(last, ast.Expr):
            value = eval(compile(ast.Expression(last.value), file, "eval"), self.space)
            if value is not None:
                print(repr(value))
        made = self.plan[index].makes & self.space.keys()
        self.kept[index] = self.keys[index], {name: self.space[name] for name in made}

    def _redraw(self, index: int, panels: Any) -> None:
        self._send(index, "curves", panels=curves.describe(panels))

    def _check(self, index: int, name: str) -> None:
        if name in self.plan[index].makes:
            self._look(index, name, lambda _, function: practice.check(function), checking=name)
        else:
            gone = f"Not yet: this cell no longer defines {name}. Keep the line `def {name}(...):`."
            self._attempt(index, Needs(), partial(print, gone), {"checking": name})


def _no_keyboard(*_: object) -> str:
    raise errors.NoKeyboard
