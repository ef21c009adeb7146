"""Fetch what the Run buttons need.

Usage: python -m tools.runner
"""

from . import parts

if __name__ == "__main__":
    parts.fetch()
