#!/usr/bin/env bash
# On x64 Debian: cross-compiles the addon for linux-arm64, tests it under qemu-user, and leaves it in prebuilds/.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/shell-tools.sh
[[ $(node -p 'process.platform + "-" + process.arch') == linux-x64 ]] || fail 'this needs a linux-x64 machine'
need_packages cmake g++ make g++-aarch64-linux-gnu qemu-user
node scripts/ensure-built.js
build=build/arm64
target=prebuilds/linux-arm64
scratch=$(mktemp -d)
# An addon that has not passed must not be packed.
passed=false
trap '$passed || rm -rf "$target"; rm -rf "$scratch"' EXIT
emulated=(qemu-aarch64 -L /usr/aarch64-linux-gnu)

step 'compile for arm64'
cmake -S . -B $build -DCMAKE_BUILD_TYPE=Release -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
  -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DCROSSLAYER_THREADS_TEST=ON -DCMAKE_JS_VERSION=none \
  -DCMAKE_JS_INC="$PWD/node_modules/node-addon-api;$PWD/node_modules/node-api-headers/include" >/dev/null
cmake --build $build --parallel "$(getconf _NPROCESSORS_ONLN)" >/dev/null
mkdir -p $target
cp $build/crosslayer.node prebuilds/linux-x64/sources.sha256 $target
bash scripts/check-libraries.sh $target/crosslayer.node

step "the core's own test, emulated"
"${emulated[@]}" $build/threads_test

step 'an arm64 Node with the addon, emulated, against this machine'
fetch_node "$scratch" arm64 22
export CROSSLAYER_KERNEL=native
node test/package/answers.js >"$scratch/x64"
"${emulated[@]}" "$scratch/bin/node" test/package/answers.js >"$scratch/arm64"
cmp "$scratch/x64" "$scratch/arm64" || fail 'the two architectures answer differently'
passed=true
echo "  $(wc -l <"$scratch/arm64") answers are identical"
