"""Send tables and pictures to wherever the code is running. Nothing here needs Matplotlib."""

import base64
import builtins
import re
from collections.abc import Iterable, Sequence
from typing import Any


def publish(bundle: dict[str, Any], picture: bytes | None = None) -> None:
    """Send one output to the notebook or to the book's page, or else print its text."""
    try:
        from IPython.display import display
    except ImportError:
        display = vars(builtins).get("display", _print)  # the page has its own, as a kernel does

    if picture is not None:
        bundle = bundle | {"image/png": base64.b64encode(picture).decode()}
    display(bundle, raw=True, metadata={"image/png": {"width": 640}} if picture else None)


def _print(bundle: dict[str, Any], **_: object) -> None:
    print(bundle.get("text/markdown", bundle["text/plain"]))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Show a table. Cells are Markdown; floats and estimates get two decimals."""
    lines = [header, ["---"] * len(header), *rows]
    for line in lines:
        if len(line) != len(header):
            raise ValueError(f"the row {line!r} has {len(line)} cells; it needs {len(header)}")

    def cell(value: object) -> str:
        text = f"{value:z.2f}" if isinstance(value, float) else format(value)
        text = re.sub(r"(?<![^\s(\[])-(?=\d)", "−", text).replace("± ", "±\xa0")
        return text.replace("|", r"\|").replace("\n", " ")

    markdown = "\n".join("| " + " | ".join(map(cell, line)) + " |" for line in lines)
    publish({"text/markdown": markdown, "text/plain": "[Table]"})
