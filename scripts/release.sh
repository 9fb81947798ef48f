#!/usr/bin/env bash
# On x64 Debian: makes the tarball of the last commit, with addons for linux-x64 and linux-arm64, and checks it in every
# way that it can be installed. It publishes nothing.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/shell-tools.sh
[[ -z $(git status --porcelain) ]] || fail 'there are changes that are not committed'
need_packages cmake g++ make
# Nothing that was built earlier, or by another compiler, may be shipped.
rm -rf build dist prebuilds
npm ci --include=dev
bash scripts/build-arm64.sh
bash scripts/check-package.sh --all
tarball=$(npm pack --loglevel=error)
for platform in linux-x64 linux-arm64; do
  tar -tzf "$tarball" "package/prebuilds/$platform/crosslayer.node" >/dev/null || fail "no addon for $platform"
done
step "$tarball is ready: npm publish ./$tarball"
