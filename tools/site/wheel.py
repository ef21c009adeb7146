"""The package as a wheel.

setuptools would fetch a newer copy of itself to make one, and the book must build offline.
tools/check_install.sh holds this wheel to the one that setuptools makes.
"""

import base64
import hashlib
import io
import tomllib
import zipfile
from collections.abc import Iterator
from typing import Any

from ..notebooks.markup import ROOT

_SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
_PROJECT = _SETTINGS["project"]

#: Numbers under which the site has served the wheel. pip insists that a wheel's name and contents
#: agree, so each of those addresses gets today's package under its old number.
EARLIER = ("1.1.0", "1.2.0")


def name(version: str) -> str:
    """The wheel's file name."""
    return f"{_PROJECT['name']}-{version}-py3-none-any.whl"


NAME = name(_PROJECT["version"])


def zipped(files: dict[str, bytes]) -> bytes:
    """A ZIP archive that depends on nothing but the files' names and contents."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, 0o100644 << 16  # a plain Unix file
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def build(version: str = _PROJECT["version"]) -> bytes:
    """The wheel of the package in this checkout."""
    patterns = ["**/*.py", *_SETTINGS["tool"]["setuptools"]["package-data"]["hpcode"]]
    paths = sorted(path for pattern in patterns for path in (ROOT / "hpcode").glob(pattern))
    files = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in paths}

    info = f"{_PROJECT['name']}-{version}.dist-info"
    for name in _PROJECT["license-files"]:
        files[f"{info}/licenses/{name}"] = (ROOT / name).read_bytes()
    scripts = (f"{name} = {target}" for name, target in _PROJECT["scripts"].items())
    files[f"{info}/entry_points.txt"] = _lines("[console_scripts]", *scripts)
    files[f"{info}/METADATA"] = _lines(*_metadata(_PROJECT | {"version": version}))
    files[f"{info}/WHEEL"] = _lines(
        "Wheel-Version: 1.0", "Generator: hpcode", "Root-Is-Purelib: true", "Tag: py3-none-any"
    )
    records = (f"{name},sha256={_digest(data)},{len(data)}" for name, data in files.items())
    files[f"{info}/RECORD"] = _lines(*records, f"{info}/RECORD,,")
    return zipped(files)


def _metadata(project: Any) -> Iterator[str]:
    yield "Metadata-Version: 2.4"
    yield f"Name: {project['name']}"
    yield f"Version: {project['version']}"
    yield f"Summary: {project['description']}"
    yield f"License-Expression: {project['license']}"
    yield from (f"License-File: {name}" for name in project["license-files"])
    yield f"Requires-Python: {project['requires-python']}"
    yield from (f"Requires-Dist: {need}" for need in project["dependencies"])
    for extra, needs in project["optional-dependencies"].items():
        yield f"Provides-Extra: {extra}"
        yield from (f'Requires-Dist: {need}; extra == "{extra}"' for need in needs)


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")


def _lines(*lines: str) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()
