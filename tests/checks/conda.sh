#!/usr/bin/env bash
# Run a study under `--software-deployment-method conda`, with jobs in another Python than the one
# that compiled the kernel. With REAL_CONDA=1 the conda on the PATH builds envs/job.yaml. Otherwise a
# script stands in for it, and builds a venv of PYTHON with that file's pins and variables.
set -euo pipefail
export HOST_PYTHON=$PWD/.venv/bin/python JOB_PYTHON=${PYTHON:-python3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/conda/bin"

cat >"$work/conda/bin/conda" <<PYTHON
#!$HOST_PYTHON
import json, os, subprocess, sys, yaml

words = sys.argv[1:]
if words[0] == "--version":
    print("conda 25.1.0")
elif words[0] == "info":
    print(json.dumps({"conda_prefix": "$work/conda", "platform": "linux-64"}))
elif words[0] == "config":
    print(json.dumps({"get": {"channel_priority": "strict"}}))
elif words[:2] == ["env", "create"]:
    prefix, file = (words[words.index(flag) + 1] for flag in ("--prefix", "--file"))
    environment = yaml.safe_load(open(file))
    subprocess.run([os.environ["JOB_PYTHON"], "-m", "venv", prefix], check=True)
    pins = environment["dependencies"][-1]["pip"]
    subprocess.run([f"{prefix}/bin/pip", "install", "--quiet", *pins], check=True)
    with open(f"{prefix}/variables", "w") as variables:
        variables.writelines(f"export {k}={v}\n" for k, v in environment["variables"].items())
PYTHON
chmod +x "$work/conda/bin/conda"
echo 'export CONDA_PREFIX=$(realpath "$1"); PATH="$CONDA_PREFIX/bin:$PATH"; source "$1/variables"' >"$work/conda/bin/activate"

study() { "$HOST_PYTHON" -m snakemake every-key --configfile tests/released/every-key.yaml --cores all "$@"; }
study --directory "$work/plain"
[ -n "${REAL_CONDA:-}" ] || PATH="$work/conda/bin:$PATH"
study --directory "$work/with conda" --software-deployment-method conda

"$HOST_PYTHON" - "$work" "$("$JOB_PYTHON" -c 'import platform; print(platform.python_version())')" <<'PYTHON'
import json, os, platform, sys
from pathlib import Path

import pandas as pd

plain, conda = (Path(sys.argv[1], name, "results/every-key") for name in ("plain", "with conda"))
used = json.loads((conda / "provenance.json").read_text())["versions"]
assert "snakemake" not in used, used
assert os.environ.get("REAL_CONDA") or used["python"] == sys.argv[2], used
ours, theirs = (pd.read_csv(study / "runs.csv").drop(columns="seconds") for study in (plain, conda))
assert ours.equals(theirs)
print(f"Jobs in Python {used['python']} gave the {len(ours)} runs of Python {platform.python_version()}.")
PYTHON
