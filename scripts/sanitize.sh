#!/usr/bin/env bash
# Runs the kernel's tests on an addon built with AddressSanitizer and UBSan, and the threaded scan under ThreadSanitizer.
set -euo pipefail
cd "$(dirname "$0")/.."

build() {
  local folder=$1 flags=$2
  shift 2
  cmake -S . -B "$folder" -DCMAKE_CXX_COMPILER=g++ -DCMAKE_CXX_FLAGS="-O1 -g1 $flags" "$@" >/dev/null
  cmake --build "$folder" --parallel "$(getconf _NPROCESSORS_ONLN)" >/dev/null
}

build build/address '-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS' \
  -DCMAKE_JS_VERSION=none -DCMAKE_JS_INC="$PWD/node_modules/node-addon-api;$PWD/node_modules/node-api-headers/include"
# Node itself is not instrumented, so the runtime is preloaded, and what Node leaves unfreed at exit is no leak of ours.
TEST_ADDON=$PWD/build/address/crosslayer.node PROPERTY_RUNS=40 ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0 \
  LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)" \
  node node_modules/vitest/vitest.mjs run test/kernel test/analysis/count.test.ts -t '^(?!.*fallback)'

# Some kernels lay out memory in a way that ThreadSanitizer cannot start in.
mkdir -p build/thread
if echo 'int main() {}' | g++ -x c++ -fsanitize=thread - -o build/thread/probe && build/thread/probe; then
  build build/thread -fsanitize=thread -DCROSSLAYER_THREADS_TEST=ON
  TSAN_OPTIONS=halt_on_error=1 build/thread/threads_test
else
  echo 'Skipping ThreadSanitizer: it does not run on this machine.'
fi
