"""Turn the `panels` of a figure that is redrawn in the page into plain numbers."""

import re
from typing import Any

import numpy as np

from hpcode import Estimate, plots

_LOOK = ("label", "color", "marker", "linestyle", "markerfacecolor")


def describe(panels: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Each panel's words and curves. A curve is given by the keywords of `plots.curve`."""
    return [
        {word: _plain(panel.get(word, "")) for word in ("title", "xlabel", "ylabel", "xscale")}
        | {"xticks": _numbers(panel.get("xticks", []))}
        | {"curves": [_curve(i, **curve) for i, curve in enumerate(panel["curves"])]}
        for panel in panels
    ]


def _curve(position: int, x: Any, y: Any, scheme: str = "", **look: Any) -> dict[str, Any]:
    if isinstance(y, list | tuple) and y and isinstance(y[0], Estimate):
        y = Estimate(np.array([e.mean for e in y]), np.array([e.margin for e in y]))
    columns = [x, y.mean, y.low, y.high] if isinstance(y, Estimate) else [x, y, y, y]
    look = {"color": plots.COLORS[position % len(plots.COLORS)]} | plots.style(scheme) | look
    if look["color"] == plots.style("digital")["color"]:  # a grey, like the published curves
        look["color"] = "#000000"
    return {word: _plain(look.get(word, "")) for word in _LOOK} | {
        "points": list(zip(*map(_numbers, columns), strict=True))
    }


def _plain(text: object) -> str:
    """Some words without the dollars that make Matplotlib set a symbol, as in ``$Q$``."""
    return re.sub(r"\$(\w+)\$", r"\1", str(text))


def _numbers(values: Any) -> list[float | None]:
    """JSON has no NaN, and no infinity."""
    return [v if np.isfinite(v) else None for v in np.ravel(values).astype(float).tolist()]
