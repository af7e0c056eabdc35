# Sourced by the other scripts: moves to the repository's root, and installs the Python and Node tools there.
# Each install is skipped while the list that it was made from has not changed.

set -eu
cd "$(dirname "$0")/.."

if ! cmp -s scripts/requirements.txt .venv/installed; then
    python3 -m venv .venv
    .venv/bin/python -m pip install --quiet --requirement scripts/requirements.txt
    cp scripts/requirements.txt .venv/installed
fi
PATH="$PWD/.venv/bin:$PATH"

if ! cmp -s package-lock.json node_modules/.installed; then
    npm ci --no-audit --no-fund
    cp package-lock.json node_modules/.installed
fi
