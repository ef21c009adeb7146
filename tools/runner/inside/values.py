"""Copy what a cell made, and tell whether a second run made the same."""

import copy
import io
import pickle
from types import FunctionType, ModuleType
from typing import Any


def copied(value: Any, copies: dict[int, Any]) -> Any:
    """A deep copy if one can be made. Values that share `copies` keep their common parts."""
    try:
        return copy.deepcopy(value, copies)
    except (TypeError, copy.Error):  # such as a module, or an open file
        return value


def alike(first: dict[str, Any], second: dict[str, Any]) -> bool:
    """Whether two runs of the same code surely made the same values."""
    try:
        return first.keys() == second.keys() and all(
            _pickled(first[name]) == _pickled(second[name]) for name in first
        )
    except Exception:  # a reader's object can refuse in any way
        return False


class _Pickler(pickle.Pickler):
    def persistent_id(self, value: Any) -> str | None:
        """The same code defines the same functions and classes, so their names will do."""
        return value.__name__ if isinstance(value, FunctionType | ModuleType | type) else None


def _pickled(value: Any) -> bytes:
    _Pickler(buffer := io.BytesIO()).dump(value)
    return buffer.getvalue()
