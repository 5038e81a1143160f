#!/usr/bin/env bash
# A new user's route, outside the checkout: build the wheel, install it, start a project, run it to the report.
set -euo pipefail

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
python=$checkout/.venv/bin/python
[[ -x $python ]] || python=python3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH PYTHONDONTWRITEBYTECODE

fail() {
  echo "wheel route: $1" >&2
  exit 1
}

# Keeps a step's output in step.log, and shows it if the step fails.
step() {
  echo "wheel route: $*"
  "$@" >"$scratch/step.log" 2>&1 || {
    cat "$scratch/step.log" >&2
    fail "that step failed"
  }
}

expect() {
  grep -q -- "$1" "$scratch/step.log" || fail "expected '$1' in: $(cat "$scratch/step.log")"
}

step "$python" -m venv "clean venv"
export PATH="$scratch/clean venv/bin:$PATH"
step python -m pip wheel --no-deps --wheel-dir dist "$checkout"
step python -m pip install --no-deps dist/*.whl

# Dependencies are borrowed from the developer's environment where it has them. qiealab itself is not.
site_packages='import sysconfig; print(sysconfig.get_path("purelib"))'
"$python" -c "$site_packages" >"$(python -c "$site_packages")/borrowed.pth"
step python -m pip install dist/*.whl
step python -c 'import qiealab; print(qiealab.__file__)'
expect "clean venv"

step qiealab list
expect wright_jordanov
step qiealab init "my démo"
cd "my démo"

step python -m snakemake --cores 2
for file in results/paper/report/index.html results/paper/my_study/runs.csv \
  paper_tables/paper/my_study/{summary,significance}.tex \
  figures/paper/my_study/{convergence,boxes,runtime_ecdf}.pdf; do
  [[ -s $file ]] || fail "$file is missing"
done
grep -q "My ES" results/paper/report/index.html || fail "the report does not show the user's algorithm"

step python -m snakemake --cores 2
expect "Nothing to be done"

step qiealab export
expect "Wrote 180 runs"

step python -c 'import qiealab; print(len(qiealab.load("cec2017", "quick", archives="cec2017").runs), "runs")'
expect "^54 runs"

papers=(wright_jordanov han_kim_2004 zhang_rong_2007 zhang_wang_zhang_2014)
step python -m snakemake --cores 2 --dry-run --config scale=quick "studies=[$(IFS=,; echo "${papers[*]}")]"
for paper in "${papers[@]}"; do
  expect "judge_$paper"
done
echo "wheel route: passed in $SECONDS s"
