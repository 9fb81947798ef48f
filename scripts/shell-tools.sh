# What the shell scripts share.

step() { echo "[$SECONDS s] $1"; }
fail() { echo "  FAILED: $1" >&2 && exit 1; }

# Installs those of these Debian packages that are missing.
need_packages() {
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# fetch_node FOLDER ARCH MAJOR: leaves that Node, from the npm registry, in FOLDER/bin.
fetch_node() {
  mkdir -p "$1"
  (cd "$1" && tar -xzf "$(npm pack --loglevel=error "node-linux-$2@$3")" --strip-components=1 package/bin/node && rm ./*.tgz)
}
