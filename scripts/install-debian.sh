#!/bin/sh
# Installs whichever of the named Debian packages are missing.
set -eu

if ! command -v dpkg-query >/dev/null; then
  echo "This system has no dpkg, so these must be installed already: $*" >&2
  exit 0
fi

missing=
for package; do
  status=$(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null || true)
  [ "$status" = installed ] || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

echo "Installing$missing" >&2
[ "$(id -u)" = 0 ] && as_root= || as_root=sudo
$as_root apt-get update -qq >&2
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >&2
