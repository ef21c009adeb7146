"""The colour and marker that a scheme keeps in every chart."""

from typing import Any

from ..schemes.catalogue import REGISTRY

#: Eight colours that colour-blind readers can tell apart, for users, chains and the like.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#6A3D9A", "#666666")

# Colour gives the structure, and line style the family. Markers differ too, for greyscale.
_STRUCTURE_COLORS = {"digital": "#333333", "fhp": COLORS[0], "ahp": COLORS[1], "shp": COLORS[2]}

# Matplotlib leaves out of a legend any label that begins with "_", but not after this.
ZERO_WIDTH = "\u200b"


def style(scheme: str) -> dict[str, Any]:
    """The label, colour, marker and line style of a scheme or of ``"capacity"``, for `Axes.plot`.

    Any other name gets only a label, and so the next free colour.
    """
    if scheme == "capacity":
        return {"label": "Sum capacity", "color": COLORS[6], "marker": "", "linestyle": ":"}
    if scheme not in REGISTRY:
        guard = ZERO_WIDTH if scheme.startswith("_") else ""
        return {"label": guard + scheme.replace("$", r"\$"), "marker": "."}
    _, offer, label, marker, line = REGISTRY[scheme]
    color = _STRUCTURE_COLORS[offer.structure]
    look = {"label": label, "color": color, "marker": marker, "linestyle": line}
    return look | ({"markerfacecolor": "white"} if line == "--" else {})
