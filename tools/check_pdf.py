"""Fail if LaTeX's log shows that something was clipped or lost in print.

Usage: python -m tools.check_pdf LOG
"""

import re
import sys
from pathlib import Path

#: A box may stand this many points into the margin, which is 72 points wide, unnoticed.
SLACK = 6


def faults(log: str) -> list[str]:
    """The lines of a log that report an overfull box, a missing character or a dead reference."""
    found = []
    for line in log.splitlines():
        overfull = re.match(r"Overfull \\[hv]box \(([\d.]+)pt", line)
        lost = re.search("Missing character|Float too large|undefined references", line)
        if lost or (overfull and float(overfull[1]) > SLACK):
            found.append(line)
    return found


if __name__ == "__main__":
    log = Path(sys.argv[1])
    if problems := faults(log.read_text(encoding="utf-8", errors="replace")):
        sys.exit("\n".join([*problems, f"The PDF has {len(problems)} faults; see {log}"]))
    print(f"The book is in {log.with_suffix('.pdf')}")
