"""Write the runner into a site: its scripts, the compressed Python, and their licences."""

import gzip
import hashlib
import io
import json
import re
import subprocess
import zipfile
from collections.abc import Iterator
from pathlib import Path

from .parts import HERE, MODULES, WHEELS

_PYODIDE = (
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "pyodide-lock.json",
    "python_stdlib.zip",
)
#: Over half of NumPy's wheel is for testing it, typing it, or compiling against it.
_UNUSED = re.compile(r"/(tests|f2py|include|_examples)/|\.(pyi|pxd|a)$")


def write(folder: Path, package: bytes) -> str:
    """Fill a new folder, given hpcode's wheel. Return a mark that changes when its files do."""
    folder.mkdir(parents=True)
    _compile(folder, "[]", "worker.js", "editor.js", "chart.js")
    inside = {f"inside/{f.name}": f.read_bytes() for f in sorted((HERE / "inside").glob("*.py"))}
    contents = {name: (MODULES / "pyodide" / name).read_bytes() for name in _PYODIDE} | {
        "worker.js": (folder / "worker.js").read_bytes(),
        "libraries.zip": _stored(_libraries()),
        "book.zip": _stored(_files(package) | inside),
    }
    (folder / "worker.js").unlink()
    listed = []
    for name, content in contents.items():
        # Compressed here, so the size that the page states holds on any server. And named for the
        # content, so a new edition of the book costs a reader only the parts that changed.
        packed = gzip.compress(content, mtime=0)
        file = f"{_mark(content)}-{name}.gz"
        (folder / file).write_bytes(packed)
        listed.append({"name": name, "file": file, "packed": len(packed), "size": len(content)})
    _compile(folder, json.dumps(listed), "page.js", "page.css")
    (folder / "LICENCES.txt").write_text("\n\n\n".join(_licences()), encoding="utf-8")
    scripts = (file for file in sorted(folder.iterdir()) if file.suffix in (".js", ".css"))
    return _mark(b"".join(file.read_bytes() for file in scripts))


def _mark(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def _compile(folder: Path, parts: str, *entries: str) -> None:
    """Make plain scripts, which unlike modules also load when the site is opened from a disk."""
    options = {
        "entryPoints": [f"js/{entry}" for entry in entries],
        "outdir": str(folder.resolve()),
        "bundle": True,
        "minify": True,
        "define": {"PARTS": parts},
    }
    program = "require('esbuild').buildSync(JSON.parse(require('fs').readFileSync(0, 'utf8')))"
    command = ["node", "--input-type=commonjs", "--eval", program]
    subprocess.run(command, input=json.dumps(options).encode(), cwd=HERE, check=True)


def _files(wheel: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(wheel)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def _libraries() -> dict[str, bytes]:
    wheels = (_files(wheel.read_bytes()) for wheel in sorted(WHEELS.glob("*.whl")))
    return {n: data for files in wheels for n, data in files.items() if not _UNUSED.search(n)}


def _stored(files: dict[str, bytes]) -> bytes:
    """An archive with no compression of its own, which gzip then makes smaller than ZIP would."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return buffer.getvalue()


def _licences() -> Iterator[str]:
    """Each part's name and licence. Pyodide's package holds neither its own nor Python's."""
    packages = json.loads((HERE / "package-lock.json").read_text(encoding="utf-8"))["packages"]
    version = packages["node_modules/pyodide"]["version"]
    source = "served unchanged; its source is at https://github.com/pyodide/pyodide"
    texts = {
        f"Pyodide {version}, {source}": (HERE / "licences" / "pyodide.txt").read_bytes(),
        "Python, which Pyodide holds": (HERE / "licences" / "python.txt").read_bytes(),
    }
    texts |= {n: text for n, text in _libraries().items() if re.search("-info/.*LICEN[CS]E", n)}
    for path, package in packages.items():
        if path and not package.get("dev") and not re.search("esbuild|@types/|/ws$", path):
            name = f"{path.removeprefix('node_modules/')} {package['version']}"
            for file in (HERE / path).glob("LICENSE*"):
                texts[name] = file.read_bytes()
    for name, text in texts.items():
        yield f"{'=' * 78}\n{name}\n{'=' * 78}\n\n{text.decode(errors='replace').strip()}"
