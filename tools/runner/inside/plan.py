"""What each cell needs from the cells above it."""

import ast
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from .names import Names, globals_of, names


@dataclass(frozen=True)
class Cell:
    """A code cell of a page."""

    source: str
    #: The book's code. While the reader's does not parse, this says which names it would make.
    published: str = ""
    draws: bool = False
    #: Cells of one solution share a number, and no other cell sees what they make.
    scope: int | None = None


@dataclass
class Needs:
    """Where a cell's names come from. A cell is known by its position among the code cells."""

    #: The names that another cell must be run for.
    values: dict[str, int] = field(default_factory=dict)
    #: The names that one import or definition gives, with the cell that holds it.
    statements: dict[str, tuple[int, ast.stmt]] = field(default_factory=dict)
    #: What the cell passes on.
    makes: set[str] = field(default_factory=set)
    #: The names that functions among its values may read.
    late: set[str] = field(default_factory=set)
    #: The names in `makes` that need only one of its statements.
    alone: dict[str, ast.stmt] = field(default_factory=dict)
    #: Every cell whose code its result depends on, imports aside.
    cells: set[int] = field(default_factory=set)


def plan(cells: Sequence[Cell]) -> list[Needs]:
    """The needs of every cell."""
    found: list[Needs] = []
    for cell in cells:
        found.append(needs(cell, cells, found))
    return found


def needs(cell: Cell, cells: Sequence[Cell], above: Sequence[Needs]) -> Needs:
    """The needs of a cell that stands under these."""
    seen = [
        (index, other)
        for index, other in enumerate(above)
        if cells[index].scope in (None, cell.scope) and (cell.draws or not cells[index].draws)
    ]
    maker = {name: index for index, other in seen for name in other.makes}
    own = _names(cell)
    found = Needs(makes=set(own.binds), late=set(own.late), alone=own.alone)
    wanted = sorted(own.reads)
    passed: set[str] = set()

    def may_read(late: Iterable[str]) -> None:
        """A function from above reads these when it is called, and may find this cell's own."""
        for name in sorted(late):
            if name not in passed:
                passed.add(name)
                wanted.append(name)
                for function in own.functions.get(name, []):
                    may_read(globals_of(function))

    for name in wanted:  # which grows as we go
        if (index := maker.get(name, maker.get("*"))) is None:  # "*" is from `import *`
            continue
        other = above[index]
        if statement := other.alone.get(name if name in maker else "*"):
            found.statements[name] = index, statement
            if isinstance(statement, ast.FunctionDef):
                found.cells.add(index)
                may_read(globals_of(statement))
        else:
            found.values[name] = index
            found.cells |= {index} | other.cells
            may_read(other.late)
    found.late |= passed
    # Drawing a random number changes the generator, which we know only by its name.
    found.makes |= {name for name in found.values if name in own.changes or name.endswith("rng")}
    return found


def _names(cell: Cell) -> Names:
    try:
        return names(cell.source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        # Whoever needs any of its names must run it, and so meets the error.
        return Names(binds=names(cell.published).binds)
