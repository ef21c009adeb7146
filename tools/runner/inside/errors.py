"""Describe an error by the reader's own lines, its message, and a sentence where one helps."""

import linecache
import re
import traceback
from typing import Any

_CELL = re.compile(r"<cell (\d+)>")
_TOO_BIG = re.compile("array is too big|Maximum allowed (dimension|size)|GB of memory")
_ELSEWHERE = "Download the notebook to do that on your own computer."


class NoKeyboard(Exception):
    """Raised in place of waiting for `input`."""


def file_name(index: int) -> str:
    """The name under which a cell is compiled."""
    return f"<cell {index}>"


def describe(error: BaseException) -> dict[str, Any]:
    """The message, the advice, and the last places in the page's cells that led to the error."""
    steps = [
        (frame.f_code.co_filename, line, frame.f_code.co_name)
        for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    # A syntax error's picture of its line is indented. The rest is the message, and any notes.
    summary = traceback.TracebackException.from_exception(error, limit=0)
    message = "".join(s for s in summary.format_exception_only() if s[:1] != " ").strip()
    if isinstance(error, SyntaxError) and _CELL.fullmatch(error.filename or ""):
        steps.append((str(error.filename), error.lineno or 1, ""))
    places = [
        {
            "cell": int(cell[1]),
            "line": line,
            "text": linecache.getline(file, line).strip()[:300],
            "function": "" if function.startswith("<") else function,
        }
        for file, line, function in dict.fromkeys(steps)
        if (cell := _CELL.fullmatch(file))
    ]
    return {
        "message": "" if isinstance(error, NoKeyboard) else message[:2000],
        "advice": _advice(error, places[-1] if places else {}),
        "places": places[:1] + places[1:][-3:],
        "restart": isinstance(error, MemoryError),  # the browser never takes memory back
    }


def _advice(error: BaseException, place: dict[str, Any]) -> str:
    if isinstance(error, MemoryError) or _TOO_BIG.search(str(error)):
        return "That needs more memory than Python has in a browser. Try smaller arrays."
    if isinstance(error, NoKeyboard):
        return "The page cannot answer input(). Write the value in the code instead."
    if isinstance(error, ModuleNotFoundError):
        library = str(error.name).partition(".")[0]
        if library not in ("numpy", "hpcode"):
            return (
                f"The library {library} is not in the page, which has only NumPy, hpcode and "
                "Python's own. To use others, download the notebook."
            )
    if isinstance(error, NotImplementedError) and place.get("function"):
        return f"{place['function']} is still blank. Write its steps in place of this line."
    if isinstance(error, SyntaxError) and str(place.get("text")).startswith(("%", "!", "pip ")):
        return f"The page runs only Python, and no notebook or shell commands. {_ELSEWHERE}"
    if isinstance(error, RecursionError):
        return "A function called itself too many times. Does it ever reach a case that returns?"
    if isinstance(error, SystemExit):
        return "The code asked Python to exit, so the cell ended there."
    if "can't start new thread" in str(error):
        return f"Python in a browser has no threads. {_ELSEWHERE}"
    return ""
