"""SciPy and Matplotlib, which Python in a browser lacks, are loaded only by what needs them."""

from importlib import import_module
from typing import Any


def missing(library: str, purpose: str) -> ModuleNotFoundError:
    """The error for something that cannot be done without a library."""
    message = f"{purpose} needs {library}, which this Python does not have"
    return ModuleNotFoundError(message, name=library.lower())


def scipy(part: str, purpose: str) -> Any:
    """One of SciPy's modules, such as ``"optimize"``."""
    try:
        return import_module(f"scipy.{part}")
    except ModuleNotFoundError:
        raise missing("SciPy", purpose) from None
