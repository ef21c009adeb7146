"""Judge a function, and find out whether the fault is its own or a helper's."""

import ast
import inspect
from collections.abc import Callable, Mapping
from functools import partial
from types import FunctionType
from typing import Any

import numpy as np

from . import _formulas, _helpers
from ._ao_shp import check_ao_shp
from ._blanks import BLANKS
from ._comparing import Mistake
from ._hac_fhp import check_hac_fhp
from ._mkm_ahp import check_mkm_ahp
from ._running import Run, globals_read, sheltered

#: The check of each function. A function comes after those that it calls on the page.
CHECKS: dict[str, Callable[[Run, np.random.Generator], None]] = {
    **{name: partial(_helpers.check_helper, name) for name in _helpers.PURPOSES},
    "sum_rate": _formulas.check_sum_rate,
    "with_zf_baseband": _formulas.check_with_zf_baseband,
    "exact_factors": _formulas.check_exact_factors,
    "hac_fhp": check_hac_fhp,
    "ao_shp": check_ao_shp,
    "distances": _formulas.check_distances,
    "take_turns": _formulas.check_take_turns,
    "mkm_ahp": check_mkm_ahp,
}


def verdict(function: FunctionType) -> str:
    """What to tell the reader about one of the eight functions."""
    name = function.__name__
    if not _callable_as(name, function):
        return f"Not yet: {name} must take the arguments ({', '.join(_parameters(name))})."
    run = Run(function, _parameters(name))
    fault = _fault(name, run, {})
    if fault is None:
        return " ".join([f"Right: your {name} passes every check.", *sorted(run.advice)])

    used, faults = globals_read(function), {}
    repairs: dict[str, Any] = {}
    for helper in CHECKS:
        own = used.get(helper)
        if helper == name or not isinstance(own, FunctionType) or not _callable_as(helper, own):
            continue
        if found := _fault(helper, Run(own, _parameters(helper)), repairs):
            faults[helper], repairs[helper] = found, getattr(_helpers, helper, own)
    if not faults:
        return f"Not yet: {fault}"
    first, names = next(iter(faults)), " and ".join(faults)
    if _fault(name, Run(function, _parameters(name)), repairs) is None:
        opening = f"{name} itself is right, and fails only because of your {names}."
    else:
        opening = f"{name} relies on your {names}, which you should mend first."
    return f"Not yet: {opening} In {first}: {faults[first]}"


def _parameters(name: str) -> list[str]:
    if name not in BLANKS:
        return list(inspect.signature(getattr(_helpers, name)).parameters)
    return [node.arg for node in ast.walk(ast.parse(BLANKS[name])) if isinstance(node, ast.arg)]


def _callable_as(name: str, function: FunctionType) -> bool:
    try:
        inspect.signature(function).bind(*_parameters(name))
    except TypeError:
        return False
    return True


def _fault(name: str, run: Run, lent: Mapping[str, Any]) -> str | None:
    """What is wrong with a function when it is lent some right helpers, if anything."""
    try:
        with sheltered(run.function, {**lent, "print": run.print}):
            CHECKS[name](run, np.random.default_rng(0))
    except Mistake as mistake:
        notes = [str(mistake)]
    else:
        return None
    if run.dropped:
        notes.append(f"NumPy warned that line {run.dropped} drops imaginary parts.")
    outside = [
        variable
        for variable, value in globals_read(run.function).items()
        if isinstance(value, np.ndarray | np.random.Generator) or variable in ("USERS", "ARRAY")
    ]
    if outside:
        notes.append(
            f"Your code reads {' and '.join(outside)} from outside the function, but the check "
            "passes inputs of its own."
        )
    if run.printed:
        notes.append(f"Its first prints were: {' | '.join(run.printed)}")
    return " ".join(notes)
