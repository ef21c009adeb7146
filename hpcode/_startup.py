"""Make Ctrl-C quiet while the command waits for NumPy to load.

Both ways of starting the command import the whole package before `cli.main` can catch anything.
So the package imports this module first. A program that uses it as a library is left alone.
"""

import os
import signal
import sys


def leave(number: int, _frame: object) -> None:
    """End at once: nothing is open yet, and an exception could be lost inside an import."""
    os.write(2, b"hpcode: interrupted\n")
    os._exit(128 + number)


def _is_the_command() -> bool:
    program = sys.argv[0] if sys.argv else ""
    if program == "-m":  # Python is still importing the module named before the arguments
        named = sys.orig_argv[-len(sys.argv) :][:1]
        return named in (["hpcode"], ["-mhpcode"])
    return os.path.basename(program).lower() in ("hpcode", "hpcode.exe", "hpcode-script.py")


if _is_the_command() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, leave)
