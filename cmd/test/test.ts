// `ginger test`
import { fileURLToPath } from "node:url";
import { renderDiagnostic } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import { readLibrary } from "../../system/shared-libraries.js";
import { readSource } from "../../system/source-files.js";
import { type Expectation, parseExpectations } from "../../tools/expectations.js";
import { findGingerFiles } from "../io/find-files.js";
import { painterFor, printDiagnostics } from "../io/report.js";
import { flush, print } from "../io/stdio.js";
import { type Backend, evaluator, failuresOf, native } from "./runner.js";

interface Tally {
  readonly passed: number;
  readonly failed: number;
}

function summary({ passed, failed }: Tally): string {
  return failed > 0 ? `${passed} passed, ${failed} failed` : `${passed} passed`;
}

async function testFile(file: string, backends: readonly Backend[]): Promise<Tally> {
  let expectations: Expectation[];
  try {
    expectations = parseExpectations(readSource(file));
  } catch (thrown) {
    if (!(thrown instanceof GingerError)) throw thrown;
    printDiagnostics(thrown.diagnostics);
    return { passed: 0, failed: thrown.diagnostics.length };
  }
  if (expectations.length === 0) return { passed: 0, failed: 0 };

  const failures = await failuresOf(file, expectations, backends);
  for (const { expected, backend, problem } of failures) {
    const [title, ...report] = problem.split("\n");
    const message = backends.length > 1 ? `${backend}: ${title}` : title;
    const diagnostic = { code: "test", message, place: expected.place };
    print(`${[renderDiagnostic(diagnostic, painterFor(1)), ...report].join("\n")}\n`);
  }
  const failed = new Set(failures.map(({ expected }) => expected)).size;
  return { passed: expectations.length - failed, failed };
}

async function testAll(paths: string[], backends: readonly Backend[]): Promise<number> {
  const total = { passed: 0, failed: 0 };
  for (const file of findGingerFiles(paths)) {
    const tally = await testFile(file, backends);
    if (tally.passed + tally.failed === 0) continue;
    print(`${tally.failed > 0 ? "FAIL" : "ok  "} ${file}: ${summary(tally)}\n`);
    flush();
    total.passed += tally.passed;
    total.failed += tally.failed;
  }
  if (total.passed + total.failed === 0) {
    const message = `there are no expectations in ${paths.join(", ") || "this folder"}`;
    const hint = "write one in a comment: `* expect: 10 => 55`";
    throw new GingerError({ code: "input", message, hint });
  }
  print(`${summary(total)}\n`);
  return total.failed > 0 ? 1 : 0;
}

/** Gives the exit status. */
export async function testCommand(
  paths: string[],
  options: { native: boolean; link: readonly string[] },
): Promise<number> {
  const { link } = options;
  for (const path of link) readLibrary(path);
  const evaluating = evaluator(fileURLToPath(new URL("../ginger.cjs", import.meta.url)), link);
  if (!options.native) return testAll(paths, [evaluating]);
  const { withToolchain } = await import("../build.js");
  return withToolchain(() => testAll(paths, [evaluating, native("native", { link })]));
}
