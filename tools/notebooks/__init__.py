"""Run, tidy and number the chapters. The conventions are in docs/writing.md."""
