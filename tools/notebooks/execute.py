"""Run a chapter in a fresh kernel, keeping its outputs, its figures and the values in its prose."""

import hashlib
import json
import os
import shutil
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

from hpcode.plots._outputs import ASSET

from . import markup

#: One folder for each chapter, with its last run and the files that its figures left.
RUNS = markup.ROOT / "_build" / "run"


def run(path: Path) -> Any:
    """A chapter with fresh outputs and values. A run is reused if none of its code has changed."""
    notebook = markup.read(path)
    markup.tidy(notebook)
    cells = [c for c in notebook.cells if c.cell_type == "code" or markup.expressions(c.source)]
    program = [c.source if c.cell_type == "code" else _quoting(c.source) for c in cells]

    key = hashlib.sha256(json.dumps([package_digest(), program]).encode()).hexdigest()
    record = RUNS / path.stem / "run.json"
    if not record.exists() or json.loads(record.read_text())["key"] != key:
        outputs = _execute(path, program)
        record.write_text(json.dumps({"key": key, "outputs": outputs}))

    count = 0
    for cell, outputs in zip(cells, json.loads(record.read_text())["outputs"], strict=True):
        if cell.cell_type == "markdown":
            cell.source = markup.fill(cell.source, json.loads(outputs[0]["text"]))
            continue
        cell.execution_count = count = count + 1
        cell.outputs = nbformat.from_dict(outputs)
        for output in cell.outputs:
            if "execution_count" in output:
                output.execution_count = count
    return notebook


def run_all(paths: Iterable[Path]) -> dict[Path, Any]:
    """Run chapters side by side, one on each core."""
    # The later chapters are the slow ones; starting with them keeps every core busy to the end.
    ordered = sorted(paths, reverse=True)
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        return dict(zip(ordered, pool.map(run, ordered), strict=True))
    finally:
        pool.shutdown(cancel_futures=True)


def package_digest() -> str:
    """A fingerprint of the package's code and data."""
    digest = hashlib.sha256()
    for file in sorted((markup.ROOT / "hpcode").rglob("*")):
        if file.suffix in (".py", ".npz"):
            digest.update(file.read_bytes())
    return digest.hexdigest()


def assets(cell: Any) -> list[Any]:
    """The descriptions of a cell's figures and explorers."""
    return [o["data"][ASSET] for o in cell.get("outputs", []) if ASSET in o.get("data", {})]


def _quoting(source: str) -> str:
    fields = ", ".join(f'f"""{{{field}}}"""' for field in markup.expressions(source))
    return f"print(__import__('json').dumps([{fields}]))"


def _execute(path: Path, program: list[str]) -> list[Any]:
    folder = RUNS / path.stem
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(s) for s in program])
    settings = {"HPCODE_ASSETS": str(folder), "HPCODE_PROGRESS": "0", "OPENBLAS_NUM_THREADS": "1"}
    client = NotebookClient(
        notebook,
        timeout=1800,
        kernel_name="python3",
        coalesce_streams=True,
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
    )
    began = time.perf_counter()
    try:
        client.execute(cwd=path.parent, env=os.environ | settings)
    except Exception as error:
        raise RuntimeError(f"{path.name} failed: {error}") from None
    for cell in notebook.cells:
        for output in cell.outputs:
            if output.get("name") == "stderr":
                raise RuntimeError(f"{path.name} warned: {output.text}\nin:\n{cell.source}")

    frames = [a.get("slowest_frame_seconds") for c in notebook.cells for a in assets(c)]
    slowest = max(filter(None, frames), default=None)
    note = f", slowest explorer frame {slowest:.2f} s" if slowest else ""
    print(f"ran {path.name} in {time.perf_counter() - began:.0f} s{note}", flush=True)
    return [cell.outputs for cell in notebook.cells]
