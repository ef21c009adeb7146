"""One look for every chart."""

from typing import Any
from weakref import WeakKeyDictionary

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from .. import _checks as check
from ..experiments.confidence import Estimate
from ..experiments.rate_table import SweepResult
from ._styles import COLORS, ZERO_WIDTH, style

_SETTINGS: dict[Any, Any] = {
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=COLORS),
    "grid.color": "#e2e2e2",
    "grid.linewidth": 0.7,
    "xtick.labelsize": 10,
    "ytick.labelsize": 10,
    "legend.fontsize": 10,
    "legend.frameon": False,
    "lines.linewidth": 1.7,
    "lines.markersize": 5.5,
    "image.cmap": "cividis",
    "pdf.fonttype": 42,
    "svg.hashsalt": "hpcode",
}

#: The points that `curve` has drawn on each set of axes, which `show` offers as CSV.
drawn: WeakKeyDictionary[Axes, list[tuple[object, ...]]] = WeakKeyDictionary()


def blank(height: float) -> Figure:
    """An empty figure as wide as the page."""
    mpl.rcParams.update(_SETTINGS)
    fig = Figure(figsize=(6.4, check.number("height", height, 0.5, 20)), layout="constrained")
    FigureCanvasAgg(fig)
    return fig


def fix_layout(fig: Figure) -> None:
    """Keep the axes where they are, which also halves the cost of saving the figure."""
    fig.set_layout_engine(None)  # "none" alone leaves a stand-in, for which savefig draws twice
    fig.set_layout_engine("none")


def figure(
    rows: int = 1, columns: int = 1, *, height: float = 3.8, **options: Any
) -> tuple[Figure, Any]:
    """A figure and its axes, `height` inches tall. `options` go to `Figure.subplots`.

    This sets Matplotlib's global defaults to the book's style.
    """
    fig = blank(height)
    return fig, fig.subplots(rows, columns, **options)


def curve(ax: Axes, x: ArrayLike, y: Estimate | ArrayLike, scheme: str = "", **look: Any) -> None:
    """Draw a curve in a scheme's style, with a band for the interval if `y` is an `Estimate`.

    `y` may also be a list of estimates. `look` overrides the style, as in ``label="LS"``; such a
    label stays out of the legend if it begins with an underscore.
    """
    if isinstance(y, list | tuple) and y and isinstance(y[0], Estimate):
        y = Estimate(np.array([e.mean for e in y]), np.array([e.margin for e in y]))
    x = np.asarray(x)
    mean = y.mean if isinstance(y, Estimate) else np.asarray(y)
    (line,) = ax.plot(
        x, mean, **(style(scheme) | mpl.cbook.normalize_kwargs(look, mpl.lines.Line2D))
    )
    ends: Any = [[""] * len(x)] * 2
    if isinstance(y, Estimate) and np.isfinite(y.margin).all():
        ends = y.low, y.high
        ax.fill_between(x, y.low, y.high, color=line.get_color(), alpha=0.18, linewidth=0)
    name = str(line.get_label()).lstrip("_").removeprefix(ZERO_WIDTH).replace(r"\$", "$")
    drawn.setdefault(ax, []).extend((name, *row) for row in zip(x, mean, *ends, strict=True))


def rate_curves(ax: Axes, result: SweepResult, *, metric: str = "sum") -> None:
    """Draw every scheme of a sweep against SNR, and label the axes."""
    order = np.argsort(result.snr_db)
    for label in result.labels:
        curve(ax, result.snr_db[order], result.mean(label, metric=metric)[order], label)
    quantity = "Sum rate" if metric == "sum" else "Weakest user's rate"
    ax.set(xlabel="SNR (dB)", ylabel=f"{quantity} (bit/s/Hz)")


def legend(fig: Figure, columns: int = 3) -> None:
    """Put one legend for all the panels under them, where it covers no data."""
    entries: dict[str, Any] = {}
    for ax in fig.axes:
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    box = fig.legend(
        entries.values(), entries, loc="outside lower center", ncols=columns, handlelength=2.6
    )
    for text in box.get_texts():
        text.set_text(text.get_text().removeprefix(ZERO_WIDTH))
