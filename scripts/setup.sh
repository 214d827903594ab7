#!/bin/sh
# Makes a checkout ready: Debian packages, npm packages and dist/. It skips what is there already.
# Its arguments are further Debian packages.
set -eu
cd "$(dirname "$0")/.."

sh scripts/install-debian.sh clang-14 libclang-rt-14-dev || sh scripts/install-debian.sh clang
sh scripts/install-debian.sh "$@"

stamp=node_modules/.lock-checksum
if [ "$(cat $stamp 2>/dev/null)" != "$(cksum <package-lock.json)" ]; then
  echo "Installing the npm packages." >&2
  sh scripts/install-bindings.sh --only-keep
  npm install --include=dev --include=optional --no-save --no-audit --no-fund >&2
  cksum <package-lock.json >$stamp
fi

sh scripts/install-bindings.sh ||
  echo "llvm-bindings cannot be had here, so Ginger will write its IR as text." >&2

npm run --silent build
