"""Channels ray-traced in the centre of Munich."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class City:
    """A pool of users around one base station, and a map.

    Attributes
    ----------
    H : ndarray, shape (users, N_r, N_t)
        The channels with their true gains, path loss included. All zero where no ray arrives.
    positions : ndarray, shape (users, 3)
        Metres east, north and up.
    line_of_sight : ndarray of bool, shape (users,)
        Whether the user sees the base station.
    paths : ndarray of int, shape (users,)
        How many paths reach the user.
    building_heights : ndarray, shape (rows, columns)
        Metres, on a 1 m grid that starts in the south-west and covers ``settings["map_extent_m"]``.
    settings : mapping
        What the ray tracer was given, such as ``bs_position_m`` and ``frequency_hz``.
    """

    H: NDArray[np.complex128]
    positions: NDArray[np.float64]
    line_of_sight: NDArray[np.bool_]
    paths: NDArray[np.int32]
    building_heights: NDArray[np.uint8]
    settings: Mapping[str, Any]


def load_munich() -> City:
    """Load 400 outdoor users' channels at 28 GHz, ray-traced with Sionna RT.

    The arrays are the paper's: 8 x 8 at the base station and 2 x 2 at each user. The buildings are
    © OpenStreetMap contributors, and these data are under the Open Database License 1.0.

    Returns
    -------
    City
        The channels `H`, with `positions`, `line_of_sight`, `paths`, `building_heights` and
        `settings`.
    """
    with (files("hpcode") / "data" / "munich.npz").open("rb") as file, np.load(file) as data:
        return City(
            H=data["H"].astype(np.complex128),
            positions=data["positions"].astype(np.float64),
            line_of_sight=data["line_of_sight"],
            paths=data["paths"],
            building_heights=data["building_heights"],
            settings=json.loads(data["settings"].item()),
        )
