"""What a slide can take from a chapter's run: pictures, values, and the numbers of items."""

import html
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..notebooks import execute, markup, numbering
from ..site import downloads, figures, myst
from .camera import Camera

#: How a slide names a chapter: by its two digits. The paper in an hour counts as one.
CHAPTER = r"(\d\d|one-hour)"
#: ``{= 04 printed: sum rate # =}``: a chapter, perhaps a kind of quotation, and what to find.
QUOTE = re.compile(rf"\{{=\s*{CHAPTER}(?: (\w+))?:\s*(.+?)\s*=\}}", re.DOTALL)

_VALUE = re.compile(r'<span data-value="([^"]*)">([^<]*)</span>')
_TITLE = re.compile(
    rf"\*\*((?:Figure|Explorer|Exercise) {numbering.NUMBER})[^\n]*?\*\*\s*(.*)", re.DOTALL
)
_NUMBER = r"[-−+]?\d+(?:,\d{3})*(?:\.\d+)?%?"


@dataclass(frozen=True)
class Picture:
    """A figure, or an explorer at one setting. `size` is its width and height."""

    file: Path
    alt: str
    size: tuple[float, float]
    source: str
    link: str | None = None
    readout: str | None = None

    def quote(self, wanted: str) -> str:
        """A number from the sentence under an explorer."""
        if self.readout is None:
            raise ValueError("only an explorer has a readout")
        found = re.findall(_number_in(" ".join(wanted.split())), self.readout)
        if len(set(found)) != 1:
            raise ValueError(f"{wanted!r} must pick one number from the readout {self.readout!r}")
        return str(found[0])


def _number_in(line: str) -> str:
    """The pattern of a line in which # is the wanted number, ... is any text, and ^ its start."""
    if line.count("#") != 1:
        raise ValueError(f"{line!r} needs one #, in the place of the number to quote")
    pattern = re.escape(line).replace(r"\#", f"(?<![\\d.])({_NUMBER})")
    pattern = pattern.replace(re.escape("..."), ".*?").replace(r"\ ", " +")
    return "(?m)^" + pattern.removeprefix(r"\^") if line.startswith("^") else pattern


def address(stem: str) -> str | None:
    """A page's address on GitHub Pages, if the environment gives the book's repository."""
    if not (repository := downloads.repository()):
        return None
    owner, name = repository.split("/")
    host = f"{owner.lower()}.github.io"
    return f"https://{host}{'' if name.lower() == host else '/' + name}/book/{stem}.html"


@dataclass(frozen=True)
class Chapter:
    """A chapter that has been run, and the folder that holds its figures."""

    notebook: Any
    folder: Path

    def quote(self, kind: str | None, wanted: str) -> str:
        """The text that a quotation stands for."""
        kinds = {
            "value": self._values,
            "table": self._entries,
            "printed": self._printed,
            "number": self._numbers,
            "exercise": self._exercises,
        }
        kind, wanted = kind or "value", " ".join(wanted.split())
        if kind not in kinds:
            raise ValueError(f"{kind!r} is no kind of quotation; use one of {', '.join(kinds)}")
        text = self._only(kinds[kind](wanted), f"{kind} {wanted!r}")
        return re.sub(r"(?<![\w.])-(?=\d)", "−", text).replace(" ", "\xa0")

    def figure(self, name: str) -> Picture:
        """A figure, by the name that the chapter gave its files."""
        asset = self._asset(name)
        if "controls" in asset:
            raise ValueError(f"{name!r} is an explorer: give its settings after it, or {{}}")
        source = self._item(name) or f"From “{self._title()}”"
        return Picture(self.folder / f"{name}.pdf", asset["alt"], tuple(asset["size"]), source)

    def explorer(
        self, name: str, settings: Mapping[str, Any], camera: Camera, room: tuple[float, float]
    ) -> Picture:
        """An explorer at its starting setting, with these changes, to fill a room of this size."""
        asset, stem = self._asset(name), self.folder.name
        if "controls" not in asset:
            raise ValueError(f"{name!r} is a figure, and has no settings")
        if script := figures.live_script(stem, name):
            file, size, alt, readout = camera.live(script, settings, room)
        else:
            file, size, alt, readout = camera.frame(asset, self.folder, settings)
        item, link = self._item(name), address(stem)
        if item and link:
            kind, number = item.split()
            link += f"#{myst.label((kind, number))}"
        source = f"Open {item or 'the explorer'} on the book's site, in “{self._title()}”"
        return Picture(file, f"{alt} {readout}".strip(), size, source, link, readout)

    def _asset(self, name: str) -> Any:
        assets = (asset for cell in self.notebook.cells for asset in execute.assets(cell))
        if asset := next((asset for asset in assets if asset["name"] == name), None):
            return asset
        raise ValueError(f"{self.folder.name} has no figure or explorer {name!r}")

    def _item(self, name: str) -> str | None:
        """Its number, such as "Figure 4.7". The paper in an hour numbers nothing."""
        return next(self._numbers(name), None)

    def _title(self) -> str:
        return str(self.notebook.cells[0].source.splitlines()[0].lstrip("# "))

    def _only(self, found: Iterable[str], what: str) -> str:
        texts = sorted(set(found))
        if not texts:
            raise ValueError(f"{self.folder.name} has no {what}")
        if len(texts) > 1:
            raise ValueError(f"in {self.folder.name}, the {what} could be {' or '.join(texts)}")
        return texts[0]

    def _values(self, field: str) -> Iterator[str]:
        for cell in self.notebook.cells:
            for quoted, value in _VALUE.findall(cell.source):
                if html.unescape(quoted) == field:
                    yield html.unescape(value)

    def _outputs(self) -> Iterator[str]:
        for cell in self.notebook.cells:
            for output in cell.get("outputs", []):
                yield output.get("text") or output.get("data", {}).get("text/markdown", "")

    def _entries(self, place: str) -> Iterator[str]:
        row, _, column = (part.strip() for part in place.partition(" @ "))
        for text in self._outputs():
            lines = [
                [entry.strip(" *") for entry in line.split("|")[1:-1]]
                for line in text.splitlines()
                if line.startswith("|")
            ]
            if lines and column in lines[0]:
                yield from (line[lines[0].index(column)] for line in lines[2:] if line[0] == row)

    def _printed(self, line: str) -> Iterator[str]:
        pattern = _number_in(line)
        for text in self._outputs():
            yield from re.findall(pattern, text)

    def _numbers(self, name: str) -> Iterator[str]:
        cells = self.notebook.cells
        for i, cell in enumerate(cells):
            for asset in execute.assets(cell):
                if asset["name"] == name:
                    # An explorer's box comes before its cell, and a figure's caption after.
                    near = cells[i - 1 : i] if "controls" in asset else cells[i + 1 : i + 2]
                    yield from (m[1] for c in near if (m := _TITLE.match(c.source)))

    def _exercises(self, opening: str) -> Iterator[str]:
        for cell in self.notebook.cells:
            title = _TITLE.match(cell.source) if "exercise" in markup.tags(cell) else None
            if title and opening in markup.plain(title[2]):
                yield title[1]


def short_name(path: Path) -> str:
    """What a slide calls a notebook."""
    return path.name[:2] if path.name[:2].isdigit() else path.stem


def chapters(texts: Iterable[str]) -> dict[str, Chapter]:
    """The chapters that some decks draw on, by their short names. Their last runs are reused."""
    text = "\n".join(texts)
    wanted = {m[1] for m in QUOTE.finditer(text)} | set(re.findall(rf"\]\({CHAPTER}/", text))
    runs = execute.run_all(path for path in markup.notebooks() if short_name(path) in wanted)
    return {short_name(path): Chapter(run, execute.RUNS / path.stem) for path, run in runs.items()}
