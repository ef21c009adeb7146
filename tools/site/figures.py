"""The HTML of a figure and of an explorer, and their form in print."""

import json
from html import escape
from typing import Any

import numpy as np


def for_site(asset: Any, stem: str) -> str:
    """A picture with its downloads, or with its sliders."""
    base = f"../_figures/{stem}/{asset['name']}"
    width, height = asset["size"]
    image = f'alt="{escape(asset["alt"])}" width="{width}" height="{height}" class="plot"'
    if "controls" not in asset:
        links = f'<a href="{base}.pdf" download>PDF</a>'
        if asset["csv"]:
            links += f' <a href="{base}.csv" download>Data as CSV</a>'
        return f'<div class="picture"><img src="{base}.svg" {image}><p>{links}</p></div>'

    sliders = "".join(
        f'<label><span>{escape(c["label"])}</span><input type="range" autocomplete="off" min="0" '
        f'max="{len(c["texts"]) - 1}" value="{c["start"]}" aria-label="{escape(c["label"])}" '
        f'data-texts="{escape(json.dumps(c["texts"]))}">'
        f"<b>{escape(c['texts'][c['start']])}</b></label>"
        for c in asset["controls"]
    )
    first = _default_frame(asset)
    return (
        f'<div class="explorer" data-frames="{base}" '
        f'data-readouts="{escape(json.dumps(asset["readouts"]))}">{sliders}'
        f'<img src="{base}-{first}.webp" {image}>'
        f'<p class="readout" aria-live="polite">{escape(asset["readouts"][first])}</p></div>'
    )


def for_print(asset: Any, stem: str, caption: str) -> str:
    """A picture with its caption, as MyST. An explorer is shown at its default setting."""
    if "controls" in asset:
        setting = "; ".join(f"{c['label']}: {c['texts'][c['start']]}" for c in asset["controls"])
        text = f"{setting}. {asset['readouts'][_default_frame(asset)]}"
        caption = "".join(f"\\{char}" if char in "\\`*_[]<>$" else char for char in text)
    path = f"/_build/run/{stem}/{asset['name']}.pdf"
    return f":::{{figure}} {path}\n:width: 85%\n\n{caption}\n:::"


def _default_frame(asset: Any) -> int:
    starts, lengths = zip(*((c["start"], len(c["texts"])) for c in asset["controls"]), strict=True)
    return int(np.ravel_multi_index(starts, lengths))
