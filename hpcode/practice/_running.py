"""Run a reader's function, so that nothing it does can spoil the check or the reader's page."""

import copy
import dis
import inspect
import io
import sys
import time
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import lru_cache
from types import CodeType, FrameType, FunctionType
from typing import Any

import numpy as np
from numpy.exceptions import ComplexWarning

from ._comparing import Mistake, require

#: What one call may spend. A line of the reader's costs 1, and a call from there into a library 20.
BUDGET = 1_000_000
#: For an endless loop whose lines are too slow to use up the budget.
SECONDS = 10
#: How many of the reader's own prints a verdict quotes.
PRINTS = 5
#: Modules that would do the work for the reader.
FORBIDDEN = ("hpcode.", "scipy.cluster.", "sklearn.cluster.")
#: The helpers whose calls show a check the steps of an algorithm.
WATCHED = ("distances", "take_turns", "ao_shp")


class _Stop(BaseException):
    """Ends the reader's function, even from inside `try ... except Exception`."""


@dataclass
class Call:
    """A call that the reader's function made to a helper."""

    name: str
    arguments: list[Any]
    result: Any = None


class Run:
    """Calls the reader's function, which must do its own work, keep its inputs and stop."""

    def __init__(self, function: FunctionType, names: list[str]) -> None:
        self.function, self.names = function, names
        inner = inspect.unwrap(function)
        self.namespace, self._file = inner.__globals__, inner.__code__.co_filename
        #: The latest run's calls to the helpers in `WATCHED`.
        self.calls: list[Call] = []
        #: The first line at which NumPy warned that it was dropping imaginary parts.
        self.dropped: int | None = None
        #: What the reader should know even of a right answer.
        self.advice: set[str] = set()
        #: The first lines that it printed.
        self.printed: list[str] = []

    def __call__(self, *arguments: Any) -> Any:
        given, previous = copy.deepcopy(arguments), sys.gettrace()
        self.calls, self._spent, self._deadline = [], 0, time.monotonic() + SECONDS
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("ignore")
            warnings.simplefilter("default", ComplexWarning)
            try:
                sys.settrace(self._on_call)
                try:
                    result = self.function(*given)
                finally:
                    sys.settrace(previous)
            except _Stop as stop:
                raise Mistake(str(stop)) from None
            except (Exception, SystemExit) as error:
                raise Mistake(self._describe(error, arguments)) from None
        for warning in caught:
            if warning.category is ComplexWarning and warning.filename == self._file:
                self.dropped = self.dropped or warning.lineno
        for name, before, after in zip(self.names, arguments, given, strict=True):
            require(
                not isinstance(before, np.ndarray) or np.array_equal(before, after),
                f"your function changed its input {name}. Work on a copy: write A = A * x, "
                "not A *= x, and call A.copy() before assigning to entries.",
            )
        require(result is not None, "your function returned None. Is `return` missing?")
        pieces = result if isinstance(result, tuple) else [result]
        if any(isinstance(piece, list) for piece in pieces):
            self.advice.add("It returns a list, and code that calls it may want np.array of that.")
        return result

    def print(self, *values: object, **_: object) -> None:
        """Stands in for `print`, and keeps only a little, since formatting an array is slow."""
        if len(self.printed) < PRINTS:
            self.printed.append(" ".join(map(str, values))[:150])

    def _own(self, frame: FrameType | None) -> bool:
        return frame is not None and frame.f_globals is self.namespace

    def _on_call(self, frame: FrameType, event: str, value: Any) -> Any:
        own = self._own(frame)
        if not own and not self._own(frame.f_back):
            return None
        code, module = frame.f_code, f"{frame.f_globals.get('__name__')}."
        if module.startswith(FORBIDDEN) and not module.startswith("hpcode.practice."):
            raise _Stop(
                f"your function hands the work to {module.split('.')[0]}'s {code.co_name}. "
                "Write the steps yourself, and use the package only to compare."
            )
        if not own:
            self._spent += 20
        elif _spins(code):
            frame.f_trace_opcodes = True
        if code.co_name not in WATCHED:
            return self._on_line if own else None
        given = [frame.f_locals.get(name) for name in code.co_varnames[: code.co_argcount]]
        call = Call(code.co_name, copy.deepcopy(given))
        self.calls.append(call)

        def on_step(frame: FrameType, event: str, value: Any) -> Any:
            if event == "return":
                call.result = copy.deepcopy(value)
            self._on_line(frame, event, value)
            return on_step

        return on_step

    def _on_line(self, frame: FrameType, event: str, value: Any) -> Any:
        self._spent += 1
        if self._spent > BUDGET or time.monotonic() > self._deadline:
            raise _Stop(
                "your function did not stop, though its input was small. "
                "Look at what ends each of its loops."
            )
        return self._on_line

    def _describe(self, error: BaseException, arguments: tuple[Any, ...]) -> str:
        frames = [pair for pair in traceback.walk_tb(error.__traceback__) if self._own(pair[0])]
        places = traceback.StackSummary.extract(iter(frames))
        if places and isinstance(error, NotImplementedError):
            return (
                f"{places[-1].name} is still blank. "
                "Write its steps in place of `raise NotImplementedError`."
            )
        where = "your function"
        if places:
            own = [place for place in places if place.name == places[0].name][-1]
            where = f"line {own.lineno}" + (f", `{own.line}`," if own.line else "")
            if places[-1].name != own.name and places[-1].name.isidentifier():
                where += f" called {places[-1].name}, which"
        shown = ", ".join(map(_shown, self.names, arguments))
        message = traceback.format_exception_only(error)[-1].strip()[:300].rstrip(".")
        return f"{where} raised {message}. It was called with {shown}."


@lru_cache(maxsize=64)
def _spins(code: CodeType) -> bool:
    """Whether an instruction jumps to itself, as in `while True: pass`, which starts no line."""
    steps = dis.get_instructions(code)
    return any(step.opname == "JUMP_BACKWARD" and step.argval == step.offset for step in steps)


def _shown(name: str, value: Any) -> str:
    if isinstance(value, np.ndarray):
        return f"{name} of shape {value.shape}"
    return name if isinstance(value, np.random.Generator) else f"{name} = {value}"


def _global_names(code: CodeType) -> Iterator[str]:
    yield from (step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL")
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _global_names(inner)


def globals_read(function: Callable[..., Any]) -> dict[str, Any]:
    """The reader's global names that a function uses, itself or through the reader's others."""
    waiting, found = [inspect.unwrap(function)], {}
    namespace = waiting[0].__globals__
    while waiting:
        for name in _global_names(waiting.pop().__code__):
            if name in namespace and name not in found:
                value = found[name] = namespace[name]
                if isinstance(value, FunctionType) and value.__globals__ is namespace:
                    waiting.append(value)
    return found


class _Nowhere(io.TextIOBase):
    def write(self, text: str) -> int:
        return len(text)


@contextmanager
def sheltered(function: FunctionType, lent: Mapping[str, Any]) -> Iterator[None]:
    """Lend a function some helpers, hide its output, and then put its globals back as they were."""
    namespace, nowhere = inspect.unwrap(function).__globals__, _Nowhere()
    before = dict(namespace)
    for name, value in globals_read(function).items():
        if isinstance(value, np.random.Generator):
            namespace[name] = copy.deepcopy(value)
        elif isinstance(value, np.ndarray | list | dict | set):
            namespace[name] = value.copy()
    namespace.update(lent)
    try:
        with redirect_stdout(nowhere), redirect_stderr(nowhere), np.errstate(all="ignore"):
            yield
    finally:
        for name in namespace.keys() - before.keys():
            del namespace[name]
        namespace.update(before)
