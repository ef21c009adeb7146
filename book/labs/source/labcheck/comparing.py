"""The comparers of hpcode.practice. A course gets a copy of their file in its place."""

from hpcode.practice._comparing import *  # noqa: F403
