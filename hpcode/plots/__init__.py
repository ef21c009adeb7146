"""The book's figures, tables and explorers.

Showing a picture needs IPython, and drawing one needs Matplotlib. `table`, `style` and `COLORS`
need neither.
"""

from .._optional import missing
from ._display import table
from ._styles import COLORS, style

__all__ = [
    "COLORS",
    "Control",
    "curve",
    "explorer",
    "figure",
    "legend",
    "rate_curves",
    "show",
    "style",
    "table",
]

try:
    from . import _quiet  # noqa: F401
except ModuleNotFoundError as error:
    if not str(error.name).startswith("matplotlib"):
        raise

    def __getattr__(name: str) -> object:
        if name in __all__:
            raise missing("Matplotlib", f"plots.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
else:
    from ._charts import curve, figure, legend, rate_curves
    from ._explorer import Control, explorer
    from ._outputs import show
