"""The checks that mark the labs. Grading uses the teacher's copy of this folder."""
