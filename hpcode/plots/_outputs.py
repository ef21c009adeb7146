"""Show figures in a notebook, and leave their files for the book's build."""

import io
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..experiments.rate_table import csv_text
from ._charts import drawn, fix_layout
from ._display import publish

#: The kind of output that tells the book's build which files a figure or explorer left.
ASSET = "application/vnd.hpcode.asset+json"


def asset_path(name: str) -> Path | None:
    """Where the build wants an output's files, less their endings; None outside a build."""
    if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", name):
        raise ValueError(f"name={name!r}; use lower-case words and hyphens, such as 'sum-rate'")
    folder = os.environ.get("HPCODE_ASSETS")
    if folder and Path(folder, f"{name}.pdf").exists():
        raise ValueError(f"name={name!r} is used twice in this notebook; choose another")
    return Path(folder, name) if folder else None


def png(fig: Figure) -> bytes:
    """A figure as a PNG file."""
    buffer = io.BytesIO()
    fig.savefig(buffer, format="png", dpi=130)
    return buffer.getvalue()


def save_pdf(fig: Figure, path: Path) -> None:
    """Save a figure for print, with no date in it."""
    fig.savefig(path.with_suffix(".pdf"), metadata={"CreationDate": None}, dpi=200)


def show(fig: Figure, name: str, *, alt: str, data: Mapping[str, ArrayLike] | None = None) -> None:
    """Show a figure. On the book's site it can be downloaded as PDF, with its data as CSV.

    Parameters
    ----------
    fig
        The figure.
    name
        The name of its files, such as ``"sum-rate"``.
    alt
        What it shows, for a reader who cannot see it.
    data
        Columns of equal length for the CSV file, in place of the points that `curve` drew.
    """
    bundle: dict[str, Any] = {"text/plain": f"[Figure: {alt}]"}
    path, picture = asset_path(name), png(fig)
    if path is not None:
        fix_layout(fig)  # the PNG has settled it
        save_pdf(fig, path)
        fig.savefig(path.with_suffix(".svg"), metadata={"Date": None}, dpi=150)
        text = _points(fig) if data is None else _columns(data)
        if text:
            path.with_suffix(".csv").write_text(text, encoding="utf-8", newline="")
        size = [round(100 * inches) for inches in fig.get_size_inches()]
        bundle[ASSET] = {"name": name, "alt": alt, "size": size, "csv": bool(text)}
    publish(bundle, picture)


def _points(fig: Figure) -> str:
    def shared_label(siblings: Iterable[Any], axis: str) -> str:
        return str(max((getattr(ax, f"get_{axis}label")() for ax in siblings), key=len))

    rows = [
        (
            ax.get_title() or ax.get_title("left"),
            shared_label(ax.get_shared_x_axes().get_siblings(ax), "x"),
            shared_label(ax.get_shared_y_axes().get_siblings(ax), "y"),
            *point,
        )
        for ax in fig.axes
        for point in drawn.get(ax, [])
    ]
    header = ["panel", "x_quantity", "y_quantity", "series", "x", "y", "y_low", "y_high"]
    return csv_text(header, rows) if rows else ""


def _columns(data: Mapping[str, ArrayLike]) -> str:
    return csv_text(list(data), zip(*(np.ravel(c).tolist() for c in data.values()), strict=True))
