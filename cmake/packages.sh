# shellcheck shell=sh
# Sourced by the scripts that set a machine up.

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# need PACKAGE...: installs those that are missing, on Debian and Ubuntu. Elsewhere it names them.
need() {
    if ! command -v apt-get >/dev/null; then
        echo "Not Debian or Ubuntu: if the build fails, install your system's equals of: $*" >&2
        return
    fi
    missing=
    for package in "$@"; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    echo "Installing:$missing" >&2
    as_root apt-get -qq update >&2
    # shellcheck disable=SC2086 # one word for each package
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq install --no-install-recommends $missing >/dev/null </dev/null
}

need_build_tools() {
    need gcc libc6-dev make cmake libmbedtls-dev libssl-dev libpcre2-dev libutf8proc-dev \
        zlib1g-dev
}
