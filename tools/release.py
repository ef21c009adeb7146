"""The released commits, unpacked from git's history, to run beside the checkout."""

import io
import os
import subprocess
import zipfile
from pathlib import Path

from .notebooks.markup import ROOT

#: Oldest first. The benchmark compares with the first.
RELEASES = ("6a1aace", "fe9f525", "2767b39")
RELEASE = RELEASES[0]


def unpack(folder: Path, release: str = RELEASE) -> dict[str, str]:
    """Put a release in a folder. Return the environment in which `hpcode` is that release's.

    Python looks in its working directory first, so do not run it from the checkout.
    """
    command = ["git", "archive", "--format=zip", release]
    done = subprocess.run(command, cwd=ROOT, capture_output=True)
    if done.returncode:
        raise ValueError(
            f"the release {release} is not in this copy's history; use a full clone, or run "
            "`git fetch --unshallow`"
        )
    zipfile.ZipFile(io.BytesIO(done.stdout)).extractall(folder)
    return os.environ | {"PYTHONPATH": str(folder)}
