// A worker's script. It answers each request in turn.
import type { Services } from "./protocol.js";
import { SERVICES } from "./services.js";

addEventListener("message", ({ data: [name, request] }: MessageEvent<[keyof Services, never]>) => {
  postMessage(SERVICES[name](request));
});
