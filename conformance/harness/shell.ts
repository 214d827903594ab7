// The built command as its users reach it: from a shell, in a folder of files.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { runnerWithin } from "../../cmd/test/runner.js";
import { withCleanup } from "../../system/cleanup.js";
import type { Outcome } from "../../tools/outcome.js";
import { type Files, GINGER, withFiles } from "./harness.js";

/** One script may compile the runtime several times. It ends just before its test would. */
const SCRIPT_SECONDS = 280;

/** Arguments for bash. The command is on the path, in a hidden folder of its own. */
function bashArguments(script: string, folder: string): string[] {
  const setUp = `cd "$1" && mkdir -p .bin && ln -sf "$2" .bin/ginger && PATH="$1/.bin:$PATH"
    unset NO_COLOR; export TERM=xterm GINGER_HISTORY="$1/.history"; set -o pipefail`;
  return ["-c", `${setUp}\n${script}`, "bash", folder, GINGER];
}

export function shellIn(folder: string, script: string, stdin: string = ""): Promise<Outcome> {
  return runnerWithin(SCRIPT_SECONDS, "bash")({ args: bashArguments(script, folder), stdin });
}

/** Runs a bash script in a new folder that holds `files`. */
export function shell(script: string, files: Files = {}, stdin: string = ""): Promise<Outcome> {
  return withFiles(files, (folder) => shellIn(folder, script, stdin));
}

/** A command that goes on running while a test talks to it. */
export class Running {
  readonly ended: Promise<number | string>;
  /** Stdout and stderr together, from where the last `until` stopped. One character is a byte. */
  private unread: string = "";

  constructor(
    readonly child: ChildProcessWithoutNullStreams,
    readonly folder: string,
  ) {
    this.ended = once(child, "close").then(([status, signal]) => status ?? signal);
    child.stdout.on("data", (bytes: Buffer) => {
      this.unread += bytes.toString("latin1");
    });
  }

  send(text: string): void {
    this.child.stdin.write(text);
  }

  /** Waits for `wanted`, or for that many bytes. Gives all that came, up to its end. */
  async until(wanted: string | number): Promise<string> {
    for (;;) {
      const isCount = typeof wanted === "number";
      const at = isCount ? 0 : this.unread.indexOf(wanted);
      const end = isCount ? wanted : at + wanted.length;
      if (at >= 0 && end <= this.unread.length) {
        const text = Buffer.from(this.unread.slice(0, end), "latin1").toString();
        this.unread = this.unread.slice(end);
        return text;
      }
      if (!Array.isArray(await Promise.race([once(this.child.stdout, "data"), this.ended]))) {
        throw new Error(`the command ended without writing ${wanted}, after:\n${this.unread}`);
      }
    }
  }
}

/** Starts `command` in a new folder that holds `files`, and ends it after `talk`. */
export function withRunning<T>(
  command: string,
  files: Files,
  talk: (running: Running) => Promise<T>,
): Promise<T> {
  return withFiles(files, (folder) => {
    const child = spawn("bash", bashArguments(`exec ${command} 2>&1`, folder));
    return withCleanup(
      () => child.kill(),
      () => talk(new Running(child, folder)),
    );
  });
}
