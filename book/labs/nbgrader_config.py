"""The course's settings. Yours to edit: making the course again leaves this file alone."""

import os
from pathlib import Path

course = Path(__file__).resolve().parent

# The hidden tests read the seed from here, so it is in no notebook and no feedback.
os.environ["HPCODE_LAB_SEED"] = str(int((course / "secret-seed.txt").read_text()))
os.environ["OPENBLAS_NUM_THREADS"] = "1"

c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "hybrid-precoding"
c.CourseDirectory.root = str(course)

# Seconds for one cell. This is the time limit that Lab 4 states.
c.Execute.timeout = 120
