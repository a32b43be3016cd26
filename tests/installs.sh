#!/usr/bin/env bash
# Installs from a copy of the last commit, removes the copy, and runs a program in each language with what was installed.
# Each way is a whole build, so this is `make installs` and not part of `make test`.
#   tests/installs.sh [path] [git] [crate]        INSTALL_FLAGS=--debug builds sooner
set -euo pipefail
cargo=${CARGO:-cargo}
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export YO_CACHE_DIR=$scratch/cache CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$scratch/target}

# shellcheck disable=SC2086
install() { $cargo install --locked --force --root "$scratch/root" ${INSTALL_FLAGS:-} "$@"; }

prints_42() {
    local printed
    printed=$("$@") && [ "$printed" = 42 ] && return
    echo "failed: $*" >&2
    exit 1
}

[ $# -gt 0 ] || set -- path git crate
for way in "$@"; do
    git clone -q "$root" "$scratch/source"
    case $way in
        path) install --path "$scratch/source" ;;
        git) install --git "file://$scratch/source" yo ;;
        crate)
            (cd "$scratch/source" && $cargo package --locked --no-verify)
            mkdir "$scratch/source/unpacked"
            tar -xzf "$CARGO_TARGET_DIR"/package/yo-*.crate -C "$scratch/source/unpacked" --strip-components 1
            install --path "$scratch/source/unpacked"
            ;;
        *) echo "the ways are path, git and crate" >&2; exit 2 ;;
    esac
    rm -rf "$scratch/source"

    cd "$scratch"
    echo 'fn main() { println(6 * 7); }' >answer.yo
    echo 'println 6 * 7' >answer.you
    echo 'print(6 * 7);' >answer.yail
    echo 'print 6 * 7' >answer.yue
    for file in answer.{yo,you,yail,yue}; do
        root/bin/yo build "$file" -o answer
        prints_42 ./answer
        rm answer
        prints_42 root/bin/yo run "$file"
    done
    prints_42 root/bin/yail answer.yail
    prints_42 root/bin/yue -e answer.yue
    root/bin/yo new project >made
    root/bin/yo test project
    rm -rf root project "$YO_CACHE_DIR"
    echo "installed from $way: all four languages run"
done
