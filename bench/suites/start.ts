// What Ginger costs before it does any work: the command's start, and the library's download.
import { gzipSync } from "node:zlib";
import { bundleLibrary } from "../../scripts/bundle.js";
import { bestOf, GINGER } from "../measure.js";
import { atMost, heading, kilobytes, row, seconds, table, targets } from "../report.js";
import type { Settings } from "../workloads.js";

export function start({ runs }: Settings): void {
  heading("Starting");
  const [ginger, query, node] = bestOf(10 * runs, [
    [...GINGER, "eval", "examples/fib.gg", "5"],
    [...GINGER, "query", "{.id}", "--where", ".ms > 900"],
    [process.execPath, "-e", "0"],
  ]);
  const bundle = Buffer.from(bundleLibrary());
  const gzipped = gzipSync(bundle).length / 1000;
  table("what", "cost");
  row("`ginger eval examples/fib.gg 5`", seconds(ginger.seconds));
  row("`ginger query '{.id}' --where '.ms > 900'`, on no input", seconds(query.seconds));
  row("`node -e 0`", seconds(node.seconds));
  row("the library, bundled and minified", kilobytes(bundle.length / 1000));
  targets(
    atMost("time / Node's", ginger.seconds / node.seconds, 1.5),
    atMost("`query`, time / Node's", query.seconds / node.seconds, 1.5),
    atMost("the bundle, gzipped", gzipped, 90, kilobytes),
  );
}
