"""Write the one-hour page's functions yourself, and find out whether they are right.

The functions are `sum_rate`, `with_zf_baseband`, `exact_factors`, `hac_fhp`, `ao_shp`,
`distances`, `take_turns` and `mkm_ahp`. `blank` prints one with its code left out, and `check`
tries what you write in its place.
"""

from collections.abc import Callable
from types import FunctionType
from typing import Any

from ._blanks import BLANKS
from ._verdict import verdict

__all__ = ["blank", "check"]

_NAMES = ", ".join(BLANKS)


def blank(name: str | Callable[..., Any]) -> None:
    """Print a function's signature, its docstring and its steps in words, for you to fill in.

    Parameters
    ----------
    name
        The function's name, or the function itself.

    Examples
    --------
    >>> blank("take_turns")  # doctest: +ELLIPSIS
    def take_turns(cost):
    ...
        raise NotImplementedError
    """
    key = getattr(name, "__name__", name)
    if not isinstance(key, str) or key not in BLANKS:
        raise ValueError(f"there is no blank for {key!r}; use one of {_NAMES}")
    print(BLANKS[key])


def check(function: Callable[..., Any]) -> None:
    """Try a function on small inputs, and print one line that begins "Right" or "Not yet:".

    Any right answer passes, whatever its phases, its order of clusters or its random start. A
    slip is named only if your results are those that it would give. An error in your
    function is reported in the same line, and so are its first few prints if it is wrong.

    Parameters
    ----------
    function
        Your function, with the name and the order of arguments that it has on the one-hour page.

    Examples
    --------
    >>> def take_turns(cost):
    ...     return cost.argmin(axis=1)
    >>> check(take_turns)  # doctest: +ELLIPSIS
    Not yet: each antenna chose its nearest chain, so the shares are unequal...
    """
    if not isinstance(function, FunctionType):
        raise ValueError(
            f"check takes a function itself, as in check(hac_fhp), and not a value of type "
            f"{type(function).__name__}; it knows {_NAMES}"
        )
    if function.__name__ not in BLANKS:
        raise ValueError(f"there is no check for {function.__name__!r}; use one of {_NAMES}")
    print(" ".join(verdict(function).split()))
