"""Pass on what a cell prints, and its tables, as text."""

import io
import re
from collections.abc import Callable
from typing import Any

#: What a cell may show. A page with much more would be slow, and nobody would read it.
MOST_CHARACTERS, MOST_LINES = 40_000, 500


class Output(io.TextIOBase):
    """A cell's standard output. `send` takes a kind of event and its details."""

    def __init__(self, send: Callable[..., None]) -> None:
        self.send, self.waiting = send, ""
        self.characters, self.lines, self.full = MOST_CHARACTERS, MOST_LINES, False

    def write(self, text: str) -> int:
        if not self.full:
            kept = "".join(text[: self.characters].splitlines(keepends=True)[: self.lines])
            self.waiting += kept
            self.characters -= len(kept)
            self.lines -= kept.count("\n")
            if "\n" in kept:
                self.flush()
            if kept != text:
                self.overflow()
        return len(text)

    def flush(self) -> None:
        if self.waiting:
            self.send("text", text=self.waiting)
            self.waiting = ""

    def overflow(self) -> None:
        self.flush()
        self.full = True
        self.send("flood")

    def display(self, *things: Any, raw: bool = False, **_: object) -> None:
        """Stands for a notebook's `display`, through which `plots.table` sends its Markdown."""
        for thing in things:
            if not raw or "text/markdown" not in thing:
                self.write(f"{thing['text/plain'] if raw else repr(thing)}\n")
            elif not self.full:
                self.table(thing["text/markdown"])

    def table(self, markdown: str) -> None:
        entries = rows(markdown)
        self.flush()
        self.characters -= len(markdown)
        self.lines -= len(entries)
        if min(self.characters, self.lines) < 0:
            self.overflow()
        else:
            self.send("table", rows=entries)


def rows(markdown: str) -> list[list[str]]:
    """The entries of a table that `plots.table` wrote."""
    header, _, *body = markdown.split("\n")
    lines = (re.split(r"(?<!\\)\|", line)[1:-1] for line in (header, *body))
    return [[entry.strip().replace(r"\|", "|") for entry in line] for line in lines]
