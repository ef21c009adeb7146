"""Fetch the parts that others made, each pinned by its hash. None of them is committed."""

import hashlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
MODULES, WHEELS = HERE / "node_modules", HERE / "wheels"

_PINS = HERE / "package-lock.json", HERE / "wheels.txt"
_STAMP = WHEELS / "fetched"


def _pins() -> str:
    return hashlib.sha256(b"".join(file.read_bytes() for file in _PINS)).hexdigest()


def _fetched() -> bool:
    return MODULES.is_dir() and _STAMP.is_file() and _STAMP.read_text(encoding="ascii") == _pins()


def lacking() -> str | None:
    """Why the runner cannot be built, if it cannot."""
    if _fetched() and shutil.which("node"):
        return None
    if not shutil.which("npm"):
        return "they need Node.js and npm, which are not installed"
    return "run `python -m tools.runner` to fetch their parts, and build again"


def fetch() -> None:
    """Get Pyodide and the editor from npm, and NumPy from PyPI. Without npm, do nothing."""
    if _fetched() or not (npm := shutil.which("npm")):
        return
    shutil.rmtree(WHEELS, ignore_errors=True)
    try:
        _run(npm, "ci", "--ignore-scripts", "--include=dev", "--loglevel=error")
        lock = json.loads((MODULES / "pyodide" / "pyodide-lock.json").read_text(encoding="utf-8"))
        _run(
            *(sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check"),
            *("--no-deps", "--only-binary=:all:", "--require-hashes", "--requirement=wheels.txt"),
            f"--platform=pyemscripten_{lock['info']['abi_version']}_wasm32",
            f"--python-version={lock['info']['python']}",
            f"--dest={WHEELS.name}",
        )
    except subprocess.CalledProcessError as error:  # the book can still be built, as when offline
        print(
            f"{error.stderr}\nThe parts of the Run buttons could not be fetched.", file=sys.stderr
        )
        return
    _STAMP.write_text(_pins(), encoding="ascii")


def _run(*command: str) -> None:
    subprocess.run(command, cwd=HERE, capture_output=True, text=True, errors="replace", check=True)
