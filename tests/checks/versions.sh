#!/usr/bin/env bash
# Run the tests on a copy of the checkout, with the `lowest` or `newest` versions that
# pyproject.toml allows. PYTHON names the interpreter.
set -euo pipefail
unset PYTHONDONTWRITEBYTECODE
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/checkout"
git ls-files -z --cached --others --exclude-standard | tar --null -T - -cf - | tar -C "$work/checkout" -xf -
if [ -d ../shared ]; then ln -s "$root/../shared" "$work/shared"; fi
cd "$work/checkout"
"${PYTHON:-python3}" -m venv .venv

.venv/bin/python - "$1" >"$work/requirements.txt" <<'PYTHON'
import sys, tomllib

with open("pyproject.toml", "rb") as file:
    declared = tomllib.load(file)
project = declared["project"]
extras = [one for extra in project["optional-dependencies"].values() for one in extra]
for requirement in declared["build-system"]["requires"] + project["dependencies"] + extras:
    print(requirement.partition(",")[0].replace(">=", "==") if sys.argv[1] == "lowest" else requirement)
PYTHON
# The SLURM plugin asks for a newer NumPy and pandas than the library does, whose floors are the point.
grep -v slurm "$work/requirements.txt" >"$work/others.txt"
.venv/bin/pip install --quiet --only-binary numpy,scipy,pandas,matplotlib -r "$work/others.txt" pytest pytest-xdist hypothesis pymoo
.venv/bin/pip install --quiet --no-deps "$(grep slurm "$work/requirements.txt")" snakemake-executor-plugin-slurm-jobstep
.venv/bin/pip install --quiet --no-build-isolation --no-deps -e .
.venv/bin/python --version
.venv/bin/pip freeze --all | grep -iE "^($(sed 's/[<>=].*//' "$work/requirements.txt" | paste -sd '|'))=="
.venv/bin/pytest --quiet --numprocesses auto --dist worksteal
