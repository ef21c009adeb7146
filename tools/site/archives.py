"""The code that the site serves: the wheel, and the chapters and the labs as archives."""

import hashlib
import tempfile
import zipfile
from importlib.metadata import version
from pathlib import Path
from typing import Any

import nbformat

from .. import labs
from ..notebooks import markup, refresh
from . import downloads, wheel

CHAPTERS, LABS = "hpcode-chapters", "hpcode-labs"
#: The student versions of the labs, which take nbgrader some seconds to make.
CACHE = markup.ROOT / "_build" / "cache"

_MANUAL = "docs/channel-files.md"
#: A library's newest release may have no wheel for a student's machine, where an older one has.
_REQUIREMENTS = f"--prefer-binary\n./{wheel.NAME}[notebooks]\n"
_START = """\
With Python 3.11 or later, open a terminal in this folder, and run:

    python3 -m venv .venv
    .venv/bin/python -m pip install -r requirements.txt
    .venv/bin/python -m jupyterlab

On Windows:

    py -m venv .venv
    .venv\\Scripts\\python -m pip install -r requirements.txt
    .venv\\Scripts\\python -m jupyterlab

Open a notebook, and choose Run All Cells from the Run menu.
"""


def write(folder: Path, chapters: dict[str, Any]) -> None:
    """Write the three downloads. Each archive holds the wheel, so it needs nothing else of ours."""
    package = wheel.build()
    common = {
        "README.txt": _START.encode(),
        "requirements.txt": _REQUIREMENTS.encode(),
        wheel.NAME: package,
        "LICENSE-TEXT": (markup.ROOT / "LICENSE-TEXT").read_bytes(),
    }
    notebooks = {
        f"{stem}.ipynb": nbformat.writes(refresh.text_only(downloads.detached(notebook))).encode()
        for stem, notebook in sorted(chapters.items())
    }
    contents = {CHAPTERS: notebooks | {_MANUAL: (markup.ROOT / _MANUAL).read_bytes()}}
    if labs.labs():
        contents[LABS] = student_labs()
    folder.mkdir(exist_ok=True)
    (folder / wheel.NAME).write_bytes(package)
    for number in wheel.EARLIER:
        (folder / wheel.name(number)).write_bytes(wheel.build(number))
    for name, files in contents.items():
        inside = {f"{name}/{path}": data for path, data in (common | files).items()}
        (folder / f"{name}.zip").write_bytes(wheel.zipped(inside))


def student_labs() -> dict[str, bytes]:
    """The files that a lecturer would hand out: no model answers, and no hidden tests."""
    sources = [*labs.labs().values(), *sorted(labs.SOURCE.glob("labcheck/*.py")), labs.COMPARING]
    inputs = [file.read_bytes() for file in (*sources, labs.CONFIG, Path(labs.__file__))]
    key = hashlib.sha256(b"\0".join([*inputs, version("nbgrader").encode()])).hexdigest()
    kept = CACHE / f"labs-{key[:16]}.zip"
    if not zipfile.is_zipfile(kept):  # missing, or cut short
        with tempfile.TemporaryDirectory() as course:
            labs.make_course(Path(course))
            release = Path(course, "release")
            found = sorted(path for path in release.rglob("*") if path.is_file())
            files = {path.relative_to(release).as_posix(): path.read_bytes() for path in found}
        CACHE.mkdir(parents=True, exist_ok=True)
        kept.write_bytes(wheel.zipped(files))
    with zipfile.ZipFile(kept) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
