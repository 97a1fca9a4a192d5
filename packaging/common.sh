# shellcheck shell=bash disable=SC2034
# What `build` and `test` share. Both run from the repository's root.

version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
dist=$(realpath -m "${DIST:-dist}")
linux=preisblatt-$version-linux-x86_64
windows=preisblatt-$version-windows-x86_64

scratch=$(mktemp -d)

# Installs those of these Debian packages that are missing.
need() {
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  if ((${#missing[@]})); then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
  fi
}
