"""Explorers: declared once, shown as ipywidgets in a kernel and as ready frames on the site."""

import gc
import html
import itertools
import time
from collections.abc import Callable, Iterable, Mapping
from math import prod
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from ._charts import blank, fix_layout
from ._display import publish
from ._outputs import ASSET, asset_path, png, save_pdf

Draw = TypeVar("Draw", bound=Callable[..., str | None])

_MOST_FRAMES = 200


class Control:
    """A slider over a few values.

    Parameters
    ----------
    label
        Its name, with the unit, in plain text.
    values
        The values that it stops at, or a dict of them under the texts to show.
    default
        The value to start from. Without it, the first.
    """

    def __init__(
        self, label: str, values: Iterable[Any] | Mapping[str, Any], default: Any = ...
    ) -> None:
        if not isinstance(values, Mapping):
            values = {v if isinstance(v, str) else f"{v:g}".replace("-", "−"): v for v in values}
        self.label, self.texts, self.values = label, list(values), list(values.values())
        if len(self.values) < 2:
            raise ValueError(f"values={self.values!r}; the control {label!r} needs at least two")
        if default is not ... and default not in self.values:
            raise ValueError(f"default={default!r}; it must be one of {self.values}")
        self.start = 0 if default is ... else self.values.index(default)


def explorer(
    name: str, *, alt: str, height: float = 3.6, **controls: Control
) -> Callable[[Draw], Draw]:
    """Decorate a drawing function to show it with sliders.

    The function receives an empty figure, and the controls' values as keywords. It must fix the
    limits of its axes, and may return a sentence to show under the picture.

    Parameters
    ----------
    name, alt
        As for `show`.
    height
        The picture's height in inches.
    **controls
        One `Control` for each keyword of the function.
    """
    path = asset_path(name)

    def decorate(draw: Draw) -> Draw:
        frames = _Frames(draw, controls, height)
        bundle: dict[str, Any] = {"text/plain": f"[Explorer: {alt}] {frames.first_readout}"}
        if path is None:
            widget = {"model_id": _widget(frames).model_id, "version_major": 2, "version_minor": 0}
            bundle["application/vnd.jupyter.widget-view+json"] = widget
        else:
            gc.freeze()  # or clearing away old frames means searching all the chapter's objects
            try:
                bundle[ASSET] = {"name": name, "alt": alt} | _save(frames, path)
            finally:
                gc.unfreeze()
        publish(bundle, frames.first_png)
        return draw

    return decorate


class _Frames:
    """Draws an explorer at any setting, in the layout of its default one."""

    def __init__(
        self, draw: Callable[..., str | None], controls: Mapping[str, Control], height: float
    ) -> None:
        self.draw, self.controls, self.height = draw, controls, height
        self.start = tuple(control.start for control in controls.values())
        self.first, self.first_readout = self._draw(self.start)
        self.first_png = png(self.first)
        fix_layout(self.first)

    def _draw(self, stops: tuple[int, ...]) -> tuple[Figure, str]:
        fig = blank(self.height)
        values = {k: c.values[i] for (k, c), i in zip(self.controls.items(), stops, strict=True)}
        return fig, self.draw(fig, **values) or ""

    def at(self, stops: tuple[int, ...]) -> tuple[Figure, str]:
        fig, readout = self._draw(stops)
        fix_layout(fig)
        for ax, model in zip(fig.axes, self.first.axes, strict=False):
            ax.set_position(model.get_position(original=True))
        return fig, readout


def _widget(frames: _Frames) -> Any:
    import ipywidgets as widgets

    picture = widgets.Image(value=frames.first_png, format="png", layout={"max_width": "640px"})
    readout = widgets.HTML(html.escape(frames.first_readout))
    sliders = [
        widgets.SelectionSlider(
            options=control.texts,
            index=control.start,
            description=control.label,
            style={"description_width": "200px"},
            layout={"width": "100%", "max_width": "640px"},
        )
        for control in frames.controls.values()
    ]

    def redraw(_: object) -> None:
        try:
            fig, text = frames.at(tuple(slider.index for slider in sliders))
            picture.value = png(fig)
        except Exception as error:  # a callback's traceback would go only to the hidden log
            text = f"This setting could not be drawn. {type(error).__name__}: {error}"
        readout.value = html.escape(text)

    for slider in sliders:
        slider.observe(redraw, "index")
    return widgets.VBox([*sliders, picture, readout])


def _save(frames: _Frames, path: Path) -> dict[str, Any]:
    """Write every frame, with the last control running fastest, and describe them."""
    controls = list(frames.controls.values())
    count = prod(len(control.values) for control in controls)
    if count > _MOST_FRAMES:
        raise ValueError(f"{path.name} has {count} frames; the site takes {_MOST_FRAMES} at most")
    save_pdf(frames.first, path)
    model = frames.at(frames.start)[0]
    fixed = _limits(model)
    canvas: Any = model.canvas
    readouts, slowest = [], 0.0
    for number, stops in enumerate(itertools.product(*(range(len(c.values)) for c in controls))):
        began = time.process_time()
        fig, readout = frames.at(stops)
        limits = _limits(fig)
        if limits.shape != fixed.shape or not np.allclose(limits, fixed, atol=0):
            setting = {c.label: c.texts[i] for c, i in zip(controls, stops, strict=True)}
            raise ValueError(f"the axes of {path.name} move at {setting}; set xlim and ylim")
        # One canvas draws every frame, because it remembers the text that it has laid out.
        canvas.figure = fig
        fig.set_canvas(canvas)
        fig.set_dpi(150)
        canvas.draw()
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        image.save(f"{path}-{number}.webp", lossless=True, method=1, quality=10)
        slowest = max(slowest, time.process_time() - began)
        readouts.append(readout)
    return {
        "size": list(image.size),
        "controls": [{"label": c.label, "texts": c.texts, "start": c.start} for c in controls],
        "readouts": readouts,
        "slowest_frame_seconds": slowest,
    }


def _limits(fig: Figure) -> Any:
    return np.array([[*ax.get_xlim(), *ax.get_ylim()] for ax in fig.axes])
