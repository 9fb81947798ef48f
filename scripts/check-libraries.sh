#!/usr/bin/env bash
# Fails if an addon needs newer system libraries than Node's own Linux builds do. By default it checks all in prebuilds/.
set -euo pipefail
(($# > 0)) || set -- "$(dirname "$0")"/../prebuilds/linux-*/crosslayer.node
status=0
for addon in "$@"; do
  symbols=$(readelf --dyn-syms --wide "$addon")
  needs=()
  for allowed in GLIBC_2.28 GLIBCXX_3.4.21 CXXABI_1.3.9; do
    newest=$(grep -oE "@${allowed%_*}_[0-9.]+" <<<"$symbols" | tr -d @ | sort -V | tail -1)
    needs+=("$newest")
    [[ $(printf '%s\n' "$allowed" "$newest" | sort -V | tail -1) != "$allowed" ]] || continue
    echo "$addon needs $newest, where Node needs $allowed. See native/binding/older_libraries.cpp." >&2
    grep -oE "\S+@$newest\b" <<<"$symbols" | c++filt >&2
    status=1
  done
  echo "  $(basename "$(dirname "$addon")") needs ${needs[*]}"
done
exit $status
