#!/usr/bin/env bash
# On Linux: packs the package, installs it in empty folders and uses it there, on Node 20, 22 and 24. With --all it also
# checks npm 12, pnpm and every way that compiles, starting from the last commit, which takes some minutes.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/shell-tools.sh
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export npm_config_audit=false npm_config_fund=false npm_config_prefer_offline=true npm_config_loglevel=error
unset CROSSLAYER_KERNEL
# CMake gives up on a compiler that is not there, as it does on a machine without one.
no_compiler=(env CC="$scratch/none" CXX="$scratch/none")

# Shows a command's output only if it fails.
quietly() {
  "$@" >"$scratch/log" 2>&1 || { cat "$scratch/log" >&2 && fail "$*"; }
}

# routes KERNEL COMMAND...: the command routes the example, and that kernel is in use.
routes() {
  local kernel=$1 command=(node_modules/.bin/crosslayer)
  [[ -e $command ]] || command=(npx --no crosslayer)
  shift
  quietly "$@"
  grep -q '^survivable' "$scratch/log" || fail "$* did not route the example"
  quietly "${command[@]}" info --json
  grep -q "\"kernel\": \"$kernel\"" "$scratch/log" || fail "the kernel is not $kernel"
  echo "  the command routes the example on the $kernel kernel"
}

# installs KERNEL COMMAND...: installs in a new empty folder, and stays there.
installs() {
  local kernel=$1
  shift
  cd "$(mktemp -d "$scratch/user.XXXX")"
  echo '{ "private": true }' >package.json
  quietly "$@"
  routes "$kernel" node_modules/.bin/crosslayer map node_modules/crosslayer/examples/backbone.json
  cp "$root/test/package/use.cjs" .
  node use.cjs "$kernel"
}

# repack NAME COMMAND...: a tarball whose prebuilds/ the command has changed.
repack() {
  mkdir "$scratch/$1"
  tar -xzf "$tarball" -C "$scratch/$1"
  (cd "$scratch/$1/package" && "${@:2}")
  tar -czf "$scratch/$1.tgz" -C "$scratch/$1" package
}

# The command that the warning about the fallback gives.
advice() {
  node_modules/.bin/crosslayer info 2>&1 | sed -n 's/.* then run: //p' | grep . || fail 'the warning gives no command'
}

clone() {
  git clone -q "$root" "$scratch/$1"
  cd "$scratch/$1"
}

step 'npm pack, publint and are-the-types-wrong'
quietly npm pack --pack-destination "$scratch"
tarball=$(echo "$scratch"/crosslayer-*.tgz)
if grep -Eq -- '-m(arch|cpu)=' build/compile_commands.json; then fail 'the addon is built for this processor only'; fi
if grep -q '"resolved"' package-lock.json; then fail 'package-lock.json names a registry'; fi
bash scripts/check-libraries.sh
quietly npx --no -- publint run "$tarball" --strict
quietly npx --no -- attw "$tarball" --exclude-entrypoints schema.json

step 'the tarball, with install scripts off'
installs native npm install --ignore-scripts "$tarball"
cp "$root/test/package/consumer.ts" consumer.mts
cp "$root/test/package/consumer.ts" consumer.cts
quietly "$root/node_modules/.bin/tsc" --noEmit --strict --module node16 --target es2022 consumer.mts consumer.cts
echo '  the types compile'

cp "$root/test/package/rights.cjs" .
for major in 20 22 24; do
  step "the same on Node $major"
  if [[ $(node --version) != v$major.* ]]; then fetch_node "$scratch/node$major" "$(node -p process.arch)" $major; fi
  (
    PATH=$scratch/node$major/bin:$PATH
    [[ $(node --version) == v$major.* ]] || fail "this is Node $(node --version)"
    routes native node_modules/.bin/crosslayer map node_modules/crosslayer/examples/backbone.json
    node use.cjs native
    node rights.cjs
  )
done

step 'the tarball, with install scripts: the addon that it ships needs no compiler'
installs native "${no_compiler[@]}" npm install "$tarball"

step 'the tarball on another platform, with no compiler'
repack foreign rm -r prebuilds
installs fallback "${no_compiler[@]}" npm install "$scratch/foreign.tgz"
[[ $(advice) == "node \"$(pwd -P)/node_modules/crosslayer/scripts/build-addon.js\"" ]] || fail "bad advice: $(advice)"

[[ ${1:-} == --all ]] || exit 0

step 'the tarball with an addon that does not load here, and a compiler'
repack broken find prebuilds -name '*.node' -exec truncate -s 10 {} +
installs native npm install "$scratch/broken.tgz"

step 'a git URL'
clone source
installs native npm install "git+file://$scratch/source"

step 'a git URL, with no compiler'
installs fallback "${no_compiler[@]}" npm install "git+file://$scratch/source"

quietly npm install --prefix "$scratch/managers" npm@12 pnpm@12
(
  PATH=$scratch/node24/bin:$scratch/managers/node_modules/.bin:$PATH
  step "npm $(npm --version): the tarball, and a git URL"
  installs native npm install "$tarball"
  installs fallback "${no_compiler[@]}" npm install --allow-git=root "git+file://$scratch/source"
  step "npm $(npm --version): from the fallback to the addon, as the warning advises"
  quietly bash -c "$(advice)"
  node use.cjs native

  step "pnpm $(pnpm --version): the tarball, and from the fallback to the addon"
  installs native pnpm add --ignore-scripts "$tarball"
  installs fallback pnpm add --ignore-scripts "$scratch/foreign.tgz"
  quietly bash -c "$(advice)"
  node use.cjs native
)

step 'a fresh clone: npm start'
clone start
routes native npm start

step 'npm pack rebuilds a stale addon'
before=$(cat prebuilds/*/sources.sha256)
echo 'extern "C" __attribute__((visibility("default"))) void packed_afresh() {}' >>native/core/bridges.cpp
quietly npm pack
[[ $(tar -xzOf crosslayer-*.tgz --wildcards '*/sources.sha256') != "$before" ]] || fail 'the stamp is stale'
(($(tar -xzOf crosslayer-*.tgz --wildcards '*.node' | grep -ac packed_afresh) > 0)) || fail 'the addon is stale'

step 'a fresh clone: npm test (one file of it), with NODE_ENV=production and no compiler'
clone test
quietly "${no_compiler[@]}" NODE_ENV=production npm test -- test/network/network.test.ts

step 'a fresh clone: npm ci --omit=dev'
clone production
quietly npm ci --omit=dev
[[ ! -e node_modules/vitest ]] || fail 'development dependencies were installed'
routes native npx --no crosslayer map examples/backbone.json
routes native env NODE_ENV=production npm start
step 'done'
