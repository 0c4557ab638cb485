#!/usr/bin/env bash
# Build a copy of the kernel with AddressSanitizer and UBSan, and run its tests on that. Needs GCC.
set -euo pipefail
root=$PWD
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -R src tests benchmarks setup.py pyproject.toml README.md LICENSE "$copy"
cd "$copy"

# Python builds with -fwrapv, which would hide signed overflow from UBSan.
CHANCE_PARETO_CFLAGS="-O1 -g -fno-wrapv -fstrict-overflow -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all" \
    "$root/.venv/bin/python" setup.py --quiet build_ext --inplace

# Python itself is not instrumented, so the runtime must come first, and its leaks are not ours.
LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)" \
    ASAN_OPTIONS=detect_leaks=0 PYTHONPATH="$copy/src" \
    "$root/.venv/bin/python" -m pytest --capture=sys tests/kernel tests/risk/test_risk.py tests/search tests/proof tests/costs \
    tests/api/test_many_points.py
