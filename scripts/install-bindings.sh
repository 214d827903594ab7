#!/bin/sh
# Puts llvm-bindings in node_modules, or fails if that cannot be had. As an optional peer it is not in
# the lock, so npm removes it at each install. A copy is kept, since compiling it takes minutes.
set -eu
cd "$(dirname "$0")/.."

kept=node_modules/.cache/llvm-bindings

loads() {
  node -e 'require(require("node:path").resolve(process.argv[1]))' "$1" 2>/dev/null
}

# Copies it from the folder of packages $1, with the two that it needs in order to load.
keep() {
  rm -rf $kept
  mkdir -p $kept/node_modules
  cp -R "$1/llvm-bindings/." $kept
  for name in bindings file-uri-to-path; do
    [ -d $kept/node_modules/$name ] || cp -R "$1/$name" $kept/node_modules
  done
}

if loads node_modules/llvm-bindings; then
  loads $kept || keep node_modules
  exit 0
fi
[ "${1-}" != --only-keep ] || exit 0

if ! loads $kept; then
  sh scripts/install-debian.sh llvm-14-dev zlib1g-dev cmake make g++
  echo "Compiling llvm-bindings, which takes a few minutes." >&2
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  node -e 'const dependencies = { "llvm-bindings": require("./package.json").peerDependencies["llvm-bindings"] };
    console.log(JSON.stringify({ dependencies, allowScripts: { "llvm-bindings": true } }))' >"$work/package.json"
  (cd "$work" && npm install --prefix . --foreground-scripts --no-audit --no-fund >&2)
  keep "$work/node_modules"
fi
rm -rf node_modules/llvm-bindings
cp -R $kept node_modules/llvm-bindings
loads node_modules/llvm-bindings
