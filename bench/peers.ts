// The programs that Ginger is measured against.
import { spawnSync } from "node:child_process";

/** The Debian package of each. */
const PACKAGES = {
  gcc: "gcc",
  "clang-14": "clang-14",
  ocamlopt: "ocaml-nox",
  jq: "jq",
  mlr: "miller",
  "lua5.4": "lua5.4",
  luajit: "luajit",
  python3: "python3",
} as const;

function isInstalled(program: string): boolean {
  return spawnSync("sh", ["-c", 'command -v "$0"', program]).status === 0;
}

/** Installs the program if it is missing, and gives its name. */
export function need(program: keyof typeof PACKAGES): string {
  if (isInstalled(program)) return program;
  spawnSync("sh", ["scripts/install-debian.sh", PACKAGES[program]], { stdio: "inherit" });
  if (isInstalled(program)) return program;
  throw new Error(`${program} is missing: sudo apt-get install ${PACKAGES[program]}`);
}
