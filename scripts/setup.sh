#!/bin/sh
# Makes a checkout ready: Debian packages, npm packages and dist/. It skips what is there already.
# Its arguments are further Debian packages.
set -eu
cd "$(dirname "$0")/.."

sh scripts/install-debian.sh clang-14 llvm-14-dev zlib1g-dev cmake make g++ "$@"

stamp=node_modules/.lock-checksum
if [ "$(cat $stamp 2>/dev/null)" != "$(cksum <package-lock.json)" ]; then
  echo "Installing the npm packages. llvm-bindings takes a few minutes to compile." >&2
  npm install --include=dev --include=optional --no-save --no-audit --no-fund >&2
  cksum <package-lock.json >$stamp
fi

# npm drops an optional package that does not compile, and says nothing of why.
if ! node -e 'require("llvm-bindings")' 2>/dev/null; then
  npm install --include=dev --include=optional --no-save --ignore-scripts --no-audit --no-fund >&2
  npm rebuild llvm-bindings --foreground-scripts >&2
fi

npm run --silent build
