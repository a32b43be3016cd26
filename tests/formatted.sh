#!/usr/bin/env bash
# Formats a copy of the test programs and the examples, and runs them all. A second run must change no byte.
#   tests/formatted.sh YO        CC=tcc makes it quick
set -euo pipefail
yo=$(realpath "$1")
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir once
cp -R "$root/tests" "$root/examples" once

# Some programs test syntax errors, so `yo fmt` fails. It must have left those alone for no other reason.
"$yo" fmt once 2>errors || [ $? -eq 1 ]
if grep -A1 'formatting would change' errors; then exit 1; fi
if diff -rq "$root/tests" once/tests >changed; then
    echo 'no test program was changed, so this would show nothing' >&2
    exit 1
fi
echo "$(wc -l <changed) test programs were changed"

cp -R once twice
"$yo" fmt twice 2>errors || [ $? -eq 1 ]
diff -ru once twice
"$yo" test once
