// A worker, which is replaced if it hangs or fails.
import type { Services } from "./protocol.js";
import { startWorker } from "./trusted.js";

/** Several times what the budget of steps takes, so that only a hang meets it. */
const PATIENCE_MS = 10_000;

export class Assistant {
  private worker: Worker = startWorker();
  private queue: Promise<unknown> = Promise.resolve();

  /** Rejects with an `Error` whose message is for the user. */
  ask<Name extends keyof Services>(
    name: Name,
    request: Parameters<Services[Name]>[0],
  ): Promise<ReturnType<Services[Name]>> {
    const answer = this.queue.then(() => this.send(name, request));
    this.queue = answer.catch(() => undefined);
    return answer as Promise<ReturnType<Services[Name]>>;
  }

  private send(name: string, request: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const replace = (reason: string): void => {
        clearTimeout(timer);
        this.worker.terminate();
        this.worker = startWorker();
        reject(new Error(reason));
      };
      const timer = setTimeout(
        replace,
        PATIENCE_MS,
        `error[limit]: the program was stopped after ${PATIENCE_MS / 1000} seconds`,
      );
      this.worker.onerror = (event: ErrorEvent): void => {
        event.preventDefault();
        replace(`The worker failed: ${event.message}`);
      };
      this.worker.onmessage = ({ data }: MessageEvent): void => {
        clearTimeout(timer);
        resolve(data);
      };
      this.worker.postMessage([name, request]);
    });
  }
}
