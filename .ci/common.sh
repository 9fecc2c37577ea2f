# shellcheck shell=bash
# Sourced by each step. Leaves it at the top of the checkout, with an empty directory $work.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
# shellcheck source=cmake/packages.sh
. cmake/packages.sh

jobs=$(nproc)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
    echo "$*" >&2
    exit 1
}

# quietly COMMAND...: shows its output only if it fails.
quietly() {
    local log
    log=$(mktemp -p "$work")
    "$@" >"$log" 2>&1 || { cat "$log" >&2; fail "failed: $*"; }
}

# configure DIRECTORY [CMAKE OPTION]...
configure() {
    need_build_tools
    need libcmocka-dev ninja-build python3
    quietly cmake -G Ninja -S . -B "$@"
}

# build DIRECTORY [TARGET]...
build() {
    quietly ninja -j "$jobs" -C "$@"
}

# run_tests DIRECTORY [CTEST OPTION]...
run_tests() (
    cd "$1"
    quietly ctest --parallel "$jobs" --output-on-failure --no-tests=error "${@:2}"
)
