#!/usr/bin/env bash
# clang-format and clang-tidy over all C++ in the repository.
set -euo pipefail
cd "$(dirname "$0")/.."
find native bench -name '*.cpp' -o -name '*.hpp' | xargs clang-format --dry-run --Werror
find native bench -name '*.cpp' | xargs -P "$(getconf _NPROCESSORS_ONLN)" -I {} clang-tidy --quiet {} -- \
  -std=c++20 -march=native -Inative -isystem node_modules/node-addon-api -isystem node_modules/node-api-headers/include \
  -DNAPI_VERSION=8 -DNAPI_CPP_EXCEPTIONS -DNODE_ADDON_API_CPP_EXCEPTIONS_ALL -fno-caret-diagnostics
