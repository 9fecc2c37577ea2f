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

# skip REASON: ends a step that cannot check anything here. .ci/run names it in its last line.
skip() {
    note_skipped "$@"
    exit 0
}

# note_skipped REASON: the same for a part of a step, which goes on.
note_skipped() {
    echo "SKIPPED: $*"
    [ -z "${CI_SKIPPED:-}" ] || echo "${0##*/} ($*)" >>"$CI_SKIPPED"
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
    need libcmocka-dev libsodium-dev ninja-build python3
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

# Unpacks the source of the system's mbedTLS into $work/source. apt gets lists and state of its own,
# so the system's stay as they are.
get_mbedtls_source() (
    need dpkg-dev
    mkdir -p "$work"/{source,apt/{sources,lists/partial,cache}}
    shopt -s nullglob
    for list in /etc/apt/*.list /etc/apt/sources.list.d/*.{list,sources}; do
        sed -E -e '/^\s*deb-src\s/d' -e 's/^\s*deb\s/deb-src /' -e 's/^Types:.*/Types: deb-src/' \
            "$list" >"$work/apt/sources/${list//\//-}"
    done
    private=(-o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$work/apt/sources"
        -o Dir::State::Lists="$work/apt/lists" -o Dir::Cache="$work/apt/cache")
    # A third party's archive may have no sources. If the one that matters failed, so will the rest.
    apt-get "${private[@]}" -qq update 2>&1 | grep '^E:' >&2 || true
    cd "$work/source"
    quietly apt-get "${private[@]}" source mbedtls
)

# sources_of PART...: the C files of those parts of cmake/sources.txt.
sources_of() {
    local part folders folder
    while read -r part folders; do
        [[ " $* " == *" $part "* ]] || continue
        for folder in $folders; do
            printf '%s\n' "$folder"/*.c
        done
    done <cmake/sources.txt
}
