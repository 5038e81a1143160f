#!/usr/bin/env bash
# Runs the tests of stored runs' keys under the newest Python on the PATH or in pyenv.
set -euo pipefail
cd "$(dirname "$0")/.."

version_of() { "$1" -c 'import sys; print(*sys.version_info[:3], sep=".")' 2>/dev/null; }
read -r version python < <(
    for each in $(compgen -c python3 | grep -E '^python3(\.[0-9]+)?$' | sort -u) \
        "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3*/bin/python "$PWD/.venv/bin/python"; do
        found=$(version_of "$each") && echo "$found $each"
    done | sort --version-sort | tail -n 1
)
echo "Testing identities under Python $version ($python), beside $(version_of .venv/bin/python)."

# These tests need few packages, so this takes seconds where a whole environment takes minutes.
packages=$(mktemp -d)
trap 'rm -rf "$packages"' EXIT
"$python" -m venv --without-pip "$packages"
.venv/bin/pip --python "$packages/bin/python" install --quiet --no-compile --constraint requirements.txt \
    greenlet numpy pydantic pytest pyyaml
OTHER_PYTHON="$PWD/.venv/bin/python" PYTHONPATH=src "$packages/bin/python" -m pytest -q -p no:cacheprovider \
    tests/study/test_{identity,spelling,former_keys}.py
