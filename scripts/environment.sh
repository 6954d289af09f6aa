# Sourced by the other scripts. Each function installs what is lacking and is quick when nothing is.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${SPATIAL_INFERENCE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/spatial-inference}
# QGIS belongs to the distribution's Python, which need not be the first on PATH.
SYSTEM_PYTHON=${QGIS_PYTHON:-/usr/bin/python3}
export PYTHONDONTWRITEBYTECODE=1

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

need_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not a Debian system, so nothing is installed for you. Expecting: $*" >&2
        return
    fi
    local package missing=()
    for package in "$@"; do
        dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} = 0 ] && return
    echo "Installing ${missing[*]}" >&2
    # One unreachable third-party source must not stop the install.
    as_root apt-get update -qq >&2 || true
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

need_qgis() {
    need_packages qgis python3-qgis qgis-providers python3-numpy python3-scipy python3-shapely python3-pyproj \
        libopenblas0-pthread fonts-dejavu-core
}

# need_venv NAME REQUIREMENTS [venv options]: sets VENV, and rebuilds it when the requirements or Python change.
need_venv() {
    local name=$1 requirements=$2 stamp
    shift 2
    need_packages python3-venv
    VENV=$CACHE/$name
    stamp=$({ cat "$requirements"; "$SYSTEM_PYTHON" -VV; } | sha256sum)
    [ "$(cat "$VENV/stamp" 2>/dev/null)" = "$stamp" ] && return
    "$SYSTEM_PYTHON" -m venv --clear "$@" "$VENV"
    "$VENV/bin/python" -m pip install --quiet -r "$requirements" >&2
    echo "$stamp" >"$VENV/stamp"
}

# Make this checkout importable as spatial_inference, whatever its folder is called.
link_package() {
    LINKS=$CACHE/links/$(echo "$ROOT" | sha256sum | cut -c 1-12)
    mkdir -p "$LINKS"
    ln -sfn "$ROOT" "$LINKS/spatial_inference"
    export PYTHONPATH=$LINKS${PYTHONPATH:+:$PYTHONPATH}
}

# run_in_qgis MODULE [ARGUMENT...]: a module of this checkout, in QGIS's Python with no screen.
run_in_qgis() {
    need_qgis
    link_package
    QT_QPA_PLATFORM=offscreen "$SYSTEM_PYTHON" -m "spatial_inference.$1" "${@:2}"
}

# need_peers FOLDER: sets PEERS_PYTHON, with what FOLDER/peers.txt lists.
# The peers bring their own NumPy and Shapely, so they stay apart from the libraries that QGIS uses.
need_peers() {
    need_venv "peers-$1" "$ROOT/$1/peers.txt"
    export PEERS_PYTHON=$VENV/bin/python
}

# need_oldest: sets OLDEST_PYTHON, with the libraries of tests/oldest.txt. It is Python 3.9 if the machine has that.
need_oldest() {
    local python options=()
    for python in python3.9 "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.9.*/bin/python "$SYSTEM_PYTHON"; do
        "$python" -c 'import ensurepip' 2>/dev/null && break
    done
    if [ "$python" = "$SYSTEM_PYTHON" ]; then
        need_packages libgeos-dev
        options=(--system-site-packages)
    fi
    SYSTEM_PYTHON=$python need_venv oldest "$ROOT/tests/oldest.txt" "${options[@]}"
    OLDEST_PYTHON=$VENV/bin/python
}
