// The protocol's order: nothing is served before `initialize`, or after `shutdown`.
import {
  type Connection,
  ErrorCodes,
  Message,
  type MessageStrategy,
  ResponseError,
} from "vscode-languageserver";

/** A request that is out of order is passed on as this one, whose answer is its error. */
const REFUSE = "ginger/refuse";

interface Refusal {
  readonly code: number;
  readonly message: string;
}

type Phase = "new" | "serving" | "shut down";

function refusalOf(method: string, phase: Phase): Refusal | undefined {
  if (method === "exit") return undefined;
  if (phase === "shut down")
    return { code: ErrorCodes.InvalidRequest, message: "the server has been shut down" };
  if ((method === "initialize") === (phase === "new")) return undefined;
  return phase === "new"
    ? { code: ErrorCodes.ServerNotInitialized, message: "`initialize` must come first" }
    : { code: ErrorCodes.InvalidRequest, message: "`initialize` may come only once" };
}

/** Makes a connection that refuses requests, and drops notifications, that are out of order. */
export function inProtocolOrder(connect: (strategy: MessageStrategy) => Connection): Connection {
  let phase: Phase = "new";
  const connection = connect({
    handleMessage(message, next) {
      if (Message.isNotification(message) && refusalOf(message.method, phase)) return;
      if (!Message.isRequest(message)) return next(message);
      const refusal = refusalOf(message.method, phase);
      if (refusal) return next({ ...message, method: REFUSE, params: refusal } as Message);
      if (message.method === "initialize") phase = "serving";
      if (message.method === "shutdown") phase = "shut down";
      return next(message);
    },
  });
  connection.onRequest(REFUSE, ({ code, message }: Refusal) => new ResponseError(code, message));
  return connection;
}
