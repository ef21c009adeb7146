"""The numbers of equations, figures, explorers and exercises, which stay put once given."""

import re
from collections.abc import Iterator
from string import ascii_lowercase
from typing import Any

from .markup import in_prose, prose

#: An item's number. One that came between two older ones has a letter, as in 7.2a.
NUMBER = r"\d+\.\d+[a-z]?"
#: An author gives a new item a number from here up, such as 7.90, until it gets its own.
PROVISIONAL = 90

_DEFINITION = re.compile(rf"(\\tag\{{|^\*\*(Figure|Explorer|Exercise) )({NUMBER})", re.MULTILINE)
_REFERENCE = re.compile(rf"\b(Figure|Explorer|Exercise) ({NUMBER})\b|(?<!\])\(({NUMBER})\)")

#: A kind and a number, such as ("Figure", "7.2").
Item = tuple[str, str]


def definitions(source: str) -> Iterator[Item]:
    """The items that a Markdown cell numbers."""
    return ((m[2] or "Equation", m[3]) for m in _DEFINITION.finditer(source))


def mentions(source: str) -> Iterator[Item]:
    """The items that a cell's prose mentions."""
    return (_item(match) for text in prose(source) for match in _REFERENCE.finditer(text))


def replace_references(source: str, replacements: dict[Item, str]) -> str:
    """Replace each mention of an item in a cell's prose."""
    return in_prose(
        source, lambda text: _REFERENCE.sub(lambda m: replacements.get(_item(m), m[0]), text)
    )


def _item(match: re.Match[str]) -> Item:
    return match[1] or "Equation", match[2] or match[3]


def mention(item: Item) -> str:
    """How prose names an item."""
    return f"({item[1]})" if item[0] == "Equation" else " ".join(item)


def new_numbers(chapter: int, notebook: Any) -> dict[Item, str]:
    """A number for each provisional item: the next if it comes last, and otherwise a letter."""
    prose_cells = (cell for cell in notebook.cells if cell.cell_type == "markdown")
    items = [item for cell in prose_cells for item in definitions(cell.source)]
    numbers: dict[Item, str] = {}
    last: dict[str, int] = {}
    for position, item in enumerate(items):
        kind, before = item[0], last.get(item[0], 0)
        if item in items[:position]:
            raise ValueError(f"{mention(item)} is defined twice; call the new one {chapter}.90")
        if _count(item) < PROVISIONAL:
            if _count(item) < before or not item[1].startswith(f"{chapter}."):
                raise ValueError(f"{mention(item)} is out of its place, and must keep its number")
            last[kind] = _count(item)
        elif any(later[0] == kind and _count(later) < PROVISIONAL for later in items[position:]):
            taken = {numbers.get(other, other[1]) for other in items if other[0] == kind}
            lettered = (f"{chapter}.{before}{letter}" for letter in ascii_lowercase)
            numbers[item] = next(number for number in lettered if number not in taken)
        else:
            last[kind] = before + 1
            numbers[item] = f"{chapter}.{before + 1}"
    return numbers


def _count(item: Item) -> int:
    return int(item[1].partition(".")[2].rstrip(ascii_lowercase))


def renumber(source: str, numbers: dict[Item, str]) -> str:
    """Apply new numbers to the definitions and mentions in some Markdown."""
    source = re.sub(
        rf"(?<=\\tag\{{){NUMBER}", lambda m: numbers.get(("Equation", m[0]), m[0]), source
    )
    return replace_references(source, {i: mention((i[0], new)) for i, new in numbers.items()})


def renumber_comments(code: str, numbers: dict[Item, str]) -> str:
    """Apply new numbers to the mentions in some code's comments."""
    return re.sub(r"# .*", lambda comment: renumber(comment[0], numbers), code)
