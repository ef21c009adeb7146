#!/bin/sh
# Install hpcode as a reader would, from a git URL, and use it outside the checkout. Follow the
# README in a clone whose path has spaces, without make and with it. Then follow "Run it yourself"
# with nothing but the site that the clone built.
# Every route takes the committed HEAD, so a file that was never committed is missed here too.
#
# Usage: tools/check_install.sh [PYTHON]
set -eu

python=$("${1:-python3}" -c 'import sys; print(sys.executable)')
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM
unset PYTHONPATH OPENBLAS_NUM_THREADS HPCODE_PROGRESS MAKEFLAGS
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_COMPILE=false

# check FOLDER: run the package that is installed in FOLDER/.venv, from an empty directory.
check() {
    mkdir "$1/work"
    (
        cd "$1/work"
        ../.venv/bin/hpcode compare --realizations 20 --snr-db -10 0 --out model
        ../.venv/bin/python - <<'PYTHON'
import sys
from pathlib import Path

import h5py  # Loaded only for MATLAB v7.3 files, so nothing else here would miss it.
import numpy as np

import hpcode

assert Path(hpcode.__file__).resolve().is_relative_to(Path(sys.prefix).resolve()), hpcode.__file__
assert (Path(hpcode.__file__).parent / "data" / "README.md").is_file(), "the data's credit is missing"
np.save("munich.npy", hpcode.load_munich().H)
PYTHON
        ../.venv/bin/python -m hpcode compare munich.npy --axes user,rx,tx --users 4 \
            --normalize user --realizations 20 --snr-db 0 --jobs 2 --out city
        for result in model/compare.csv model/compare.png city/compare.csv city/compare.png; do
            test -s "$result" || { echo "$result was not written" >&2; exit 1; }
        done
    )
}

# Building from a clone keeps build products out of the checkout, and stale ones out of the wheel.
git clone --quiet "$checkout" "$scratch/source"
"$python" -m pip wheel --quiet --no-deps --wheel-dir "$scratch/dist" "$scratch/source"

echo "== Installing from a git URL"
"$python" -m venv "$scratch/git-url/.venv"
"$scratch/git-url/.venv/bin/python" -m pip install --quiet "git+file://$scratch/source"
check "$scratch/git-url"

echo "== Following the README without make"
git clone --quiet "$checkout" "$scratch/a reader's clone"
"$python" -m venv "$scratch/a reader's clone/.venv"
cd "$scratch/a reader's clone"
. .venv/bin/activate
pip install --quiet -r requirements.txt
jupyter lab --version
cp book/02-*.ipynb "$scratch/git-url/work"
(cd "$scratch/git-url/work" && pytest --quiet --nbval 02-*.ipynb)
pytest --quiet tests/model
# The whole book would take minutes.
python -c 'from tests.tools import tiny_book; tiny_book.write(tiny_book.ROOT)'
python -m tools.runner
jupyter-book build --quiet .
test -s _build/html/_static/python/page.js
grep -q "The answer is 42" _build/html/book/01-first.html
cp -R _build/html/downloads "$scratch"
python -m tests.tools.same_wheel "$scratch"/dist/hpcode-*.whl "$scratch/downloads/$(cd "$scratch/dist" && echo hpcode-*.whl)"

echo "== And with make"
deactivate
make PYTHON=.venv/bin/python notebooks CHAPTERS=book/01-first.ipynb
make book labs
test -s _build/html/_figures/02-second/line.svg
test -s _build/labs/release/lab3/labcheck/lab3.py

echo '== Following "Run it yourself"'
"$python" -m zipfile --extract "$scratch/downloads/hpcode-chapters.zip" "$scratch/a student's folder"
cd "$scratch/a student's folder/hpcode-chapters"
# The page's own commands, but that JupyterLab only says its version.
sed -n '/^python3 -m venv/,/jupyterlab$/p' "$scratch/source/book/run.md" |
    sed 's/^python3/"$1"/; s/jupyterlab$/& --version/' > "$scratch/commands"
PIP_QUIET=1 sh -e "$scratch/commands" "$python"
check "$PWD"
cp "$scratch"/source/book/02-why-hybrid.ipynb .
.venv/bin/python -m nbconvert --to notebook --execute --inplace 02-*.ipynb
grep -q image/png 02-second.ipynb
grep -q image/png 02-why-hybrid.ipynb
echo "== Every route works"
