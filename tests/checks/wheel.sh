#!/usr/bin/env bash
# Install from a wheel built from the sdist, and from a git URL, and use each outside the checkout.
set -euo pipefail
unset PYTHONDONTWRITEBYTECODE
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
pip() { venv/bin/pip --quiet --disable-pip-version-check "$@" --constraint "$root/envs/requirements.txt"; }

CHANCE_PARETO_CFLAGS=-O0 .venv/bin/python -m build --no-isolation --outdir "$work" >"$work/build.log" 2>&1 || { cat "$work/build.log"; exit 1; }
cd "$work"
wheel=$(echo ./*.whl)
"$root/.venv/bin/python" -m venv venv
pip install --no-compile "$wheel"

printf 'a b\nb c\nc d\nd e\ne f\n' >path.txt
venv/bin/chance-pareto solve path.txt --weights iid --budget '4*n' --alpha 0.1 --plot front.png | tee summary
grep -q '2 of 6 items: b, e' summary
if venv/bin/chance-pareto workflow 2>refusal; then echo "Snakemake came without the extra" >&2; exit 1; fi
grep -q 'workflow. extra' refusal

pip install --no-compile "${wheel}[workflow]"
cat >mine.yaml <<'YAML'
graphs: {path: {path: path.txt}}
studies:
  mine:
    {graphs: [path], weights: [iid], budgets: [4*n], chance: [{alpha: 0.1}], runs: 2, iterations: 1000,
     methods: [{algorithm: hybrid, evaluator: exact}]}
YAML
venv/bin/chance-pareto workflow mine --cores 2 --configfile mine.yaml 2>workflow.log || { cat workflow.log; exit 1; }
grep -q '^path,iid,4\*n,0.1,,hybrid,exact,2,6,2,' results/mine/runs.csv
venv/bin/chance-pareto workflow mine --dry-run --configfile mine.yaml --config seeds_per_job=2 \
    --profile workflow/profiles/slurm >/dev/null

mkdir empty
(
    cd empty
    PATH=$work/venv/bin:$PATH XDG_CACHE_HOME=$work/cache python "$root/tests/checks/follow.py" \
        "$root/docs/extending.md" >../followed.log 2>&1 || { cat ../followed.log; exit 1; }
    grep -q '^| Swapper | exact |' results/trial/tables/ranks.md
    grep -q '^Search .*rules.pyx:Tournament' ../followed.log
    # It finds the bundled example, and says before any job that this needs a package.
    ../venv/bin/chance-pareto workflow peers --dry-run >peers.log 2>&1 || true
    grep -q "No module named 'pymoo'" peers.log
)

# A repository of the working tree's files, so that what is not committed yet is checked too.
git init --quiet repository
git -C "$root" ls-files -z --cached --others --exclude-standard -- . ':!results' |
    tar -C "$root" --null -T - -cf - | tar -C repository -xf -
git -C repository add --all
git -C repository -c user.name=check -c user.email=check@localhost commit --quiet --message check
venv/bin/pip --quiet uninstall --yes chance-pareto
CHANCE_PARETO_CFLAGS=-O0 pip install --no-compile "git+file://$work/repository"
venv/bin/chance-pareto solve path.txt --weights iid --budget '4*n' --alpha 0.1 | grep '2 of 6 items: b, e'
# The same code has the same keys, however it was installed.
venv/bin/chance-pareto workflow mine --dry-run --configfile mine.yaml 2>&1 | grep 'Nothing to be done'
echo "The wheel and the git URL work."
