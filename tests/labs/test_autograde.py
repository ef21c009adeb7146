"""Make a course, hand in a class's work, and grade it with nbgrader."""

import re
import subprocess
import sys

import lab_answers
import nbformat
import pytest
from lab_answers import SLIPS, task_of
from nbgrader.api import Gradebook

from tools import labs

LABS = ["lab1", "lab2", "lab3", "lab4"]
SECRET = 918273645546372819
TIERS = [f"tier-{number}" for number in range(1, 5)]

#: A student, a lab, the slips made, and the marks left. Later tasks call the wrong ones.
WRONG = [
    ("hasty", "lab1", ["unnormalised", "row-conjugate", "noise", "per-column"], 45),
    ("hasty", "lab2", ["arccos", "overlap-conjugate", "single", "own-norm"], 45),
    ("hasty", "lab3", ["phase-conjugate", "euclidean"], 70),
    ("borrower", "lab2", ["borrowed-hac"], 90),
    ("mutates", "lab4", ["mutates"], 30),
    ("nan", "lab4", ["nan"], 30),
    ("wiring", "lab4", ["wiring"], 30),
]


def nbgrader(course, *arguments):
    command = [sys.executable, "-m", "nbgrader", *arguments]
    done = subprocess.run(command, cwd=course, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def released(course, lab):
    return nbformat.read(course / "release" / lab / labs.labs()[lab].name, 4)


def hand_in(course, student, lab, answers):
    notebook = released(course, lab)
    # The plots carry no marks, and the source notebooks' own test runs them.
    notebook.cells = [cell for cell in notebook.cells if task_of(cell)]
    for cell in notebook.cells:
        cell.source = answers.get(task_of(cell), cell.source)
    folder = course / "submitted" / student / lab
    folder.mkdir(parents=True)
    nbformat.write(notebook, folder / labs.labs()[lab].name)


def marks(course, student, lab):
    """The total, and what each check that lost marks said."""
    name = labs.labs()[lab]
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as book:
        graded = book.find_submission_notebook(name.stem, lab, student)
        assert graded.max_score == 100 and not graded.needs_manual_grade
        total, lost = graded.score, [g.name for g in graded.grades if g.score < g.max_score]
    cells = nbformat.read(course / "autograded" / student / lab / name.name, 4).cells
    return total, {
        task_of(cell).removeprefix("test-"): "".join(cell.outputs[-1].traceback)
        for cell in cells
        if task_of(cell) in lost
    }


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = tmp_path_factory.mktemp("labs") / "my course"
    labs.main([str(course), "--seed", str(SECRET)])
    for lab in LABS:
        hand_in(course, "solution", lab, lab_answers.solutions(lab))
        hand_in(course, "different", lab, lab_answers.different(lab))
        hand_in(course, "blank", lab, {})
    for student, lab, slips, _ in WRONG:
        hand_in(course, student, lab, lab_answers.with_slips(lab, *slips))
    modest = lab_answers.with_slips("lab4", "lost-zeros")
    hand_in(course, "modest", "lab4", lab_answers.edited(modest, "design", *lab_answers.GREEDY))
    nbgrader(course, "autograde", "lab*")
    return course


@pytest.mark.parametrize("lab", LABS)
@pytest.mark.parametrize("student", ["solution", "different"])
def test_correct_work_gets_full_marks(course, student, lab):
    assert marks(course, student, lab) == (100, {})


@pytest.mark.parametrize("lab", LABS)
def test_a_blank_gets_nothing(course, lab):
    assert marks(course, "blank", lab)[0] == 0


@pytest.mark.parametrize(("student", "lab", "slips", "expected"), WRONG)
def test_slips_lose_their_own_marks_and_are_explained(course, student, lab, slips, expected):
    advice = {SLIPS[slip][1]: SLIPS[slip][4] for slip in slips}
    if "design" in advice:
        advice |= dict.fromkeys(TIERS, "no marks for rate")
    total, said = marks(course, student, lab)
    assert (total, said.keys()) == (expected, advice.keys())
    for task, words in advice.items():
        assert words in said[task]


def test_a_modest_entry_gets_one_tier_despite_a_wrong_tool(course):
    total, said = marks(course, "modest", "lab4")
    assert (total, set(said)) == (45, {"round_phases", *TIERS[1:]})
    assert "tier 2 needs 1" in said["tier-2"]


def test_the_leaderboard_ranks_legal_entries(course):
    rows = [line.split() for line in labs.leaderboard(course)[1:]]
    assert {row[3] for row in rows[:2]} == {"solution", "different"}
    assert (rows[2][0], *rows[2][2:]) == ("3", "45", "modest")
    assert [row[:2] for row in rows[3:]] == [["-", "-"]] * 4


@pytest.mark.parametrize("lab", LABS)
def test_the_release_holds_no_solution_hidden_test_or_secret(course, lab):
    answers = lab_answers.solutions(lab)
    for cell in released(course, lab).cells:
        assert not cell.get("outputs")
        assert not re.search(r"SOLUTION|HIDDEN|hidden=True|check\.tier", cell.source)
        if task_of(cell) in answers:
            body = cell.source.split('"""')[-1]
            assert body.split() == ["#", "YOUR", "CODE", "HERE", "raise", "NotImplementedError()"]
    files = [path for path in (course / "release" / lab).rglob("*") if path.is_file()]
    expected = {labs.labs()[lab].name, "__init__.py", "comparing.py", "marking.py", f"{lab}.py"}
    assert {path.name for path in files} == expected
    assert not any(str(SECRET) in path.read_text(encoding="utf-8") for path in files)


@pytest.mark.parametrize("lab", LABS)
def test_the_headings_state_the_marks_that_are_given(lab):
    stated = None
    for cell in nbformat.read(labs.labs()[lab], 4).cells:
        if heading := re.match(r"## Task \d+: .*\((\d+) marks", cell.source):
            stated = int(heading[1])
        elif (task_of(cell) or "").startswith("test-") and "tier" not in task_of(cell):
            assert cell.metadata.nbgrader.points == stated


def test_feedback_gives_the_advice_and_keeps_the_secret(course):
    nbgrader(course, "generate_feedback", "lab4", "--student", "modest")
    page = (course / "feedback/modest/lab4/lab4-contest.html").read_text(encoding="utf-8")
    assert "must stay zero" in page
    assert str(SECRET) not in page


def test_making_the_course_again_loses_nothing(course):
    with (course / "nbgrader_config.py").open("a") as config:
        config.write("# The teacher's own setting.\n")
    source = course / "source" / "lab1" / "labcheck" / "lab1.py"
    source.write_text("# The teacher's own check.\n")
    kept = [course / "nbgrader_config.py", course / labs.SEED_FILE]
    kept += [*course.glob("submitted/*/*/*.ipynb"), *course.glob("autograded/*/*/*.ipynb")]
    before = [path.read_bytes() for path in kept], marks(course, "hasty", "lab1")

    labs.main([str(course)])

    assert ([path.read_bytes() for path in kept], marks(course, "hasty", "lab1")) == before
    (backup,) = course.glob("replaced/**/lab1.py")
    assert backup.read_text() == "# The teacher's own check.\n"


def test_another_seed_is_refused(course):
    with pytest.raises(SystemExit, match="another seed"):
        labs.main([str(course), "--seed", "5"])


def test_another_course_is_left_alone(tmp_path):
    (tmp_path / "nbgrader_config.py").write_text("c = get_config()\n")
    with pytest.raises(SystemExit, match="another nbgrader course"):
        labs.main([str(tmp_path)])
    assert [path.name for path in tmp_path.iterdir()] == ["nbgrader_config.py"]


def test_new_courses_get_different_secrets(tmp_path):
    for name in "ab":
        labs._keep_seed(tmp_path / name, None)
    assert int((tmp_path / "a").read_text()) != int((tmp_path / "b").read_text())
