"""Describe the `hpcode` that is on the path: its interface, and a sample of seeded results.

Run with a release's package, this script prints the record that later versions are held to.
"""

import base64
import contextlib
import dataclasses
import inspect
import io
import json
import pickle
import tempfile
from pathlib import Path

import numpy as np

import hpcode as hp
from hpcode import plots, practice, wideband
from hpcode.cli import main

SCHEMES = [
    *("digital", "hac-fhp", "mkm-ahp", "ao-shp", "phased-zf", "greedy-ahp", "block-shp"),
    *("pe-altmin", "wmmse", "rate-fhp", "rate-ahp", "rate-shp"),
]
POWERS = ["common", "user", "water-filling", "antenna"]
OPTIONS = [
    *({"scheme": scheme} for scheme in SCHEMES),
    *({"scheme": scheme, "bits": 2} for scheme in SCHEMES if scheme not in ("digital", "wmmse")),
    *({"scheme": f"rate-{wiring}", "objective": "equal"} for wiring in ("fhp", "ahp", "shp")),
    *({"rf_chains": 12, "baseband": name} for name in ("mf", "zf", "rzf", "ls", "min-power-zf")),
    {"scheme": "digital", "target": "rzf"},
    {"scheme": "mkm-ahp", "rf_chains": 16, "start": "random", "target": "mf"},
    {"scheme": "ao-shp", "tolerance": 0.1, "rng": 5},
    {"scheme": "greedy-ahp", "turn_taking": False},
    {"scheme": "rate-shp", "effort": 0.2},
    *({"scheme": s} for s in ("omp", "sohrabi-yu", "beam-sweep", "wmmse-fhp", "wmmse-shp")),
    *({"scheme": "ao-shp", "power": name} for name in POWERS),
    {"scheme": "mkm-ahp", "baseband": "wmmse"},
]
COMMANDS = [
    "--realizations 4",
    "--users 4 --realizations 6 --seed 3 --schemes hac-fhp,ao-shp --rf-chains 8 --target rzf "
    "--snr-db -5,5 --jobs 1",
    "pool.npz --axes user,rx,tx --variable H --users 4 --normalize user --realizations 5",
    "band.npy --axes realization,subcarrier,user,rx,tx --schemes digital,ao-shp",
]


def parameters(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def interface():
    """The parameters of every public function, class and method; None for other names."""
    found = {}
    for module in (hp, plots, practice, wideband):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = parameters(thing) if callable(thing) else None
            for member, value in vars(thing).items() if inspect.isclass(thing) else ():
                if not member.startswith("_"):
                    is_method = inspect.isfunction(value)
                    found[f"{path}.{member}"] = parameters(value) if is_method else None
    return found


def results():
    """Numbers from every scheme and from the other public functions, by name."""
    H = hp.saleh_valenzuela(3, rng=4)
    H_eq = hp.equivalent_channel(H)
    F = hp.digital_precoder(H_eq)
    found = {
        json.dumps(options): hp.sum_rate(H_eq, hp.design(H_eq, snr_db=0, **options).matrix)
        for options in OPTIONS
    }
    swept = hp.sweep(["mkm-ahp", "pe-altmin"], [0, 10], realizations=9, bits=3, csi_error_db=-15)
    groups = hp.draw_groups(hp.normalize_channels(hp.load_munich().H), 4, 2, drop_zero=True)
    found |= {
        "channels": H[:, 0, 0, :2],
        "combiner": hp.combiner(H[0, 0], bits=3),
        "capacity": hp.sum_capacity(H_eq, 5),
        "bounds": hp.rate_bounds(H_eq, hp.hac_fhp(F, 10).analog, -10),
        "iterations": [hp.ao_shp(F).iterations, hp.mkm_ahp(F).inner_iterations],
        "sweep": [swept.values(label)[[0, 8]] for label in swept.labels],
        "munich": groups[..., 0, 0],
        "watts": [hp.power_consumption(s) for s in ("digital", "fhp", "ahp", "shp")],
    }
    band = wideband.equivalent_channel(wideband.saleh_valenzuela(2, subcarriers=3, users=4, rng=4))
    for scheme in ("digital", "wmmse", "hac-fhp", "mkm-ahp", "ao-shp", "rate-fhp", "rate-shp"):
        found[f"wideband {scheme}"] = hp.sum_rate(
            band, wideband.design(band, scheme, snr_db=0).matrix
        )
    found |= {
        "delays": wideband.draw_paths(1, rng=4).delays_ns[0, 0, ::10],
        "munich band": hp.load_munich_paths().channels(2, 400e6)[:, :3, 0, 0],
        "ceilings": [hp.equal_rate_ceiling(H_eq, s, effort=0.2) for s in ("fhp", "ahp", "shp")],
    }
    return {
        name: np.ravel([np.real(v), np.imag(v)] if np.iscomplexobj(v) else v).tolist()
        for name, v in found.items()
    }


def compare_csv(command):
    """The lines of the compare.csv that a command writes."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        np.savez("pool.npz", H=hp.saleh_valenzuela(1, users=12)[0], other=np.ones((2, 2), complex))
        np.save("band.npy", wideband.saleh_valenzuela(3, subcarriers=3, users=4))
        with contextlib.redirect_stdout(io.StringIO()):
            assert main(["compare", *command.split(), "--out", "out"]) == 0
        assert Path("out/compare.png").is_file()
        return Path("out/compare.csv").read_text(encoding="utf-8").splitlines()


def stored():
    """Objects that a reader might have pickled."""
    return [
        hp.design([[1, 1j]]),
        hp.sweep("digital", 0, realizations=2),
        hp.estimate([1, 2]),
        hp.ChannelModel(users=3),
        hp.PowerModel(switch=1),
        hp.Scheme("hac-fhp", bits=2),
        wideband.ChannelModel(subcarriers=3),
        wideband.draw_paths(1, users=1, clusters=1, rays=2),
    ]


def kind(thing):
    """The name under which an object's pickle is recorded."""
    return "wideband." * ("wideband" in type(thing).__module__) + type(thing).__name__


def state(thing):
    return dataclasses.asdict(thing) if dataclasses.is_dataclass(thing) else vars(thing)


if __name__ == "__main__":
    record = {
        "interface": interface(),
        "structures": hp.scheme_structures(),
        "styles": {name: plots.style(name) for name in [*hp.scheme_structures(), "capacity"]},
        "results": results(),
        "compare.csv": {command: compare_csv(command) for command in COMMANDS},
        "pickles": {kind(x): base64.b64encode(pickle.dumps(x)).decode() for x in stored()},
    }
    parts = (
        json.dumps(part)
        + ": {\n"
        + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items())
        + "\n}"
        for part, entries in record.items()
    )
    print("{\n" + ",\n".join(parts) + "\n}")
