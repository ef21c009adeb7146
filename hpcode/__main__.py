"""Lets ``python -m hpcode`` stand in for the ``hpcode`` command."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
