"""Make an nbgrader course from the labs in book/labs/source, or bring one up to date."""

import argparse
import hashlib
import os
import re
import secrets
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import nbformat

from .notebooks import execute, markup, refresh

SOURCE = markup.ROOT / "book" / "labs" / "source"
DEFAULT_COURSE = markup.ROOT / "_build" / "labs"
#: Without its suffix, pytest would import this file in search of doctests.
CONFIG = SOURCE.parent / "nbgrader_config.py.in"
#: A lab gets its own copy of the package's comparers, so that it works with any hpcode.
COMPARING = markup.ROOT / "hpcode" / "practice" / "_comparing.py"
SEED_FILE = "secret-seed.txt"
SEED_VARIABLE = "HPCODE_LAB_SEED"
CONTEST = "lab4"
#: The code that marks any submission, and the lines of a course's settings that bring it in.
GRADING = Path(__file__).with_name("grading")
GRADING_LINES = """
# Marks the whole class, whatever is handed in. Put your own settings above these lines.
import pathlib
import sys

sys.path.append(str(pathlib.Path(__file__).resolve().parent))
import grading

grading.configure(c)
"""


def labs() -> dict[str, Path]:
    """Each assignment's source notebook, as in ``{"lab1": .../lab1-channels.ipynb}``."""
    return {path.name.split("-")[0]: path for path in sorted(SOURCE.glob("lab?-*.ipynb"))}


def make_course(course: Path, seed: int | None = None) -> None:
    """Write the labs' source/ and release/. Submissions, marks, settings and the seed are kept."""
    config = course / CONFIG.stem
    if config.exists() and SEED_VARIABLE not in config.read_text(encoding="utf-8"):
        raise ValueError(f"{course} holds another nbgrader course; choose a new folder")
    course.mkdir(parents=True, exist_ok=True)
    _keep_seed(course / SEED_FILE, seed)
    if not config.exists():
        shutil.copyfile(CONFIG, config)
    for file in GRADING.glob("*.py"):
        _install(file, course, file.relative_to(GRADING.parent))
    if "grading.configure" not in config.read_text(encoding="utf-8"):
        with config.open("a", encoding="utf-8") as settings:
            settings.write(GRADING_LINES)
    (course / "submitted").mkdir(exist_ok=True)

    for lab, notebook in labs().items():
        checks = [SOURCE / "labcheck" / f"{name}.py" for name in ("__init__", "marking", lab)]
        for file in (notebook, *checks):
            _install(file, course, Path("source", lab, file.relative_to(SOURCE)))
        _install(COMPARING, course, Path("source", lab, "labcheck", "comparing.py"))

    assignments = f"lab[{''.join(lab[-1] for lab in labs())}]"
    command = [sys.executable, "-m", "nbgrader", "generate_assignment", assignments, "--force"]
    # nbgrader runs the command `alembic`, which is not on the path unless the venv is active.
    search = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)])
    env = os.environ | {"PATH": search}
    done = subprocess.run(
        command, cwd=course, env=env, capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        raise ValueError(f"nbgrader could not make the student versions:\n{done.stderr}")


def _keep_seed(file: Path, seed: int | None) -> None:
    if seed is not None and seed < 0:
        raise ValueError(f"--seed {seed} is negative; use a whole number from 0 up")
    if not file.exists():
        file.touch(mode=0o600)
        file.write_text(f"{secrets.randbits(128) if seed is None else seed}\n")
    elif seed is not None and file.read_text().strip() != str(seed):
        raise ValueError(
            f"the course has another seed already; to change it, edit {file} "
            "and grade everyone again with --force"
        )


def _install(file: Path, course: Path, place: Path) -> None:
    """Copy a file into the course, saving any different version that is there."""
    target = course / place
    if target.exists() and (old := target.read_bytes()) != file.read_bytes():
        backup = course / "replaced" / hashlib.sha256(old).hexdigest()[:8] / place
        backup.parent.mkdir(parents=True, exist_ok=True)
        backup.write_bytes(old)
        print(f"Replaced {place}; the old version is {backup}")
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(file, target)


def leaderboard(course: Path) -> list[str]:
    """The contest's graded entries, best first, as the lines of a table."""
    from nbgrader.api import Gradebook  # slow to import

    database = course / "gradebook.db"
    if not database.exists():
        raise ValueError(f"{course} has no gradebook.db; name the folder of a graded course")
    with Gradebook(f"sqlite:///{database}") as book:
        marks = {s.student.id: s.score for s in book.assignment_submissions(CONTEST)}
    rates = {student: _contest_rate(course, student) for student in sorted(marks)}
    lines = ["Place  bit/s/Hz  Marks  Student"]
    for student, rate in sorted(rates.items(), key=lambda item: -(item[1] or 0)):
        ahead = sum((other or 0) > (rate or 0) for other in rates.values())
        place, shown = ("-", "-") if rate is None else (str(ahead + 1), f"{rate:.2f}")
        lines.append(f"{place:>5}  {shown:>8}  {marks[student]:5g}  {student}")
    return lines


def _contest_rate(course: Path, student: str) -> float | None:
    """The gradebook holds only marks, so the rate comes from the graded notebook."""
    path = course / "autograded" / student / CONTEST / labs()[CONTEST].name
    for cell in markup.read(path).cells if path.exists() else []:
        if cell.metadata.get("nbgrader", {}).get("grade_id") == "test-design":
            if any(output.output_type == "error" for output in cell.outputs):
                return None
            text = "".join(output.get("text", "") for output in cell.outputs)
            found = re.search(r"Hidden mean sum rate: ([\d.]+) bit/s/Hz\s*\Z", text)
            return float(found[1]) if found else None
    return None


def refresh_sources() -> None:
    """Run the source notebooks, and keep their text outputs."""
    os.environ.pop(SEED_VARIABLE, None)  # committed outputs come from the public seed
    for path in labs().values():
        notebook, ran = markup.read(path), refresh.text_only(execute.run(path))
        for cell, original in zip(ran.cells, notebook.cells, strict=True):
            marking = original.metadata.get("nbgrader")
            cell.metadata.update({"nbgrader": marking} if marking else {})
        nbformat.write(ran, path)


def main(arguments: list[str] | None = None) -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m tools.labs", description=__doc__)
    parser.add_argument(
        "course", nargs="?", type=Path, default=DEFAULT_COURSE, help="default: _build/labs"
    )
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--seed", type=int, help="a new course's secret seed (default: random)")
    action.add_argument("--leaderboard", action="store_true", help="rank the contest's entries")
    action.add_argument("--refresh", action="store_true", help="rerun the source notebooks")
    options = parser.parse_args(arguments)
    course = options.course.expanduser().resolve()
    try:
        if options.refresh:
            refresh_sources()
        elif options.leaderboard:
            print("\n".join(leaderboard(course)))
        else:
            make_course(course, options.seed)
            print(f"The student versions are in {course / 'release'}")
            if course.is_relative_to(DEFAULT_COURSE.parent):
                print("`make clean` deletes them. To teach, run: make labs COURSE=FOLDER")
    except (ValueError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
