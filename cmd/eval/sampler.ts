// The thread that takes the samples of `ginger eval --profile`. It posts a message when it is ready,
// and the count of each row once it has been told to stop.
import { parentPort, workerData } from "node:worker_threads";

export interface SamplerData {
  /** Holds the row that is running. */
  readonly word: Int32Array;
  /** Holds 1 once the run is over. */
  readonly isOver: Int32Array;
  readonly microseconds: number;
}

function processorMicroseconds(): number {
  const { user, system } = process.cpuUsage();
  return user + system;
}

const { word, isOver, microseconds }: SamplerData = workerData;
const samples: Map<number, number> = new Map();
parentPort?.postMessage("ready");
let before: number = processorMicroseconds();
while (Atomics.wait(isOver, 0, 0, microseconds / 1000) === "timed-out") {
  const row = Atomics.load(word, 0);
  const now = processorMicroseconds();
  // While the run waits for input, the process uses only the little time that this thread takes.
  if (now - before > microseconds / 2) samples.set(row, (samples.get(row) ?? 0) + 1);
  before = now;
}
parentPort?.postMessage(samples);
