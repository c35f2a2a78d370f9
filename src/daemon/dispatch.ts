import { report } from "../deno/output.ts";
import { messageOf, SyncTexError } from "../error.ts";
import { ErrorCode, type Id, type Reply, type RpcError } from "../protocol/messages.ts";
import { isId } from "./exact_ids.ts";
import type { Handlers } from "./service.ts";
import type { Peer } from "./subscriptions.ts";

export function failure(id: Id, code: number, message: string, ownCode?: string): Reply {
  const error: RpcError = ownCode ? { code, message, data: { code: ownCode } } : { code, message };
  return { jsonrpc: "2.0", id, error };
}

/** Carries out one JSON-RPC request. A valid notification has no reply, even if it fails. */
export async function dispatch(
  message: unknown,
  handlers: Handlers,
  peer: Peer,
): Promise<Reply | undefined> {
  const { jsonrpc, id, method, params } = Object(message) as Record<string, unknown>;
  const hasValidId = id === undefined || isId(id);
  if (jsonrpc !== "2.0" || typeof method !== "string" || !hasValidId) {
    const expected = 'Invalid request: expected an object with "jsonrpc": "2.0" and a "method"';
    return failure(hasValidId ? id ?? null : null, ErrorCode.InvalidRequest, expected);
  }
  const reply = await call(id ?? null, method, params ?? {}, handlers, peer);
  return id === undefined ? undefined : reply;
}

async function call(
  id: Id,
  method: string,
  params: unknown,
  handlers: Handlers,
  peer: Peer,
): Promise<Reply> {
  if (!Object.hasOwn(handlers, method)) {
    const known = Object.keys(handlers).join(", ");
    return failure(
      id,
      ErrorCode.MethodNotFound,
      `Unknown method "${method.slice(0, 80)}": expected one of ${known}`,
    );
  }
  // Some JSON encoders cannot tell an empty object from an empty array.
  if (typeof params !== "object" || Array.isArray(params) && params.length > 0) {
    return failure(
      id,
      ErrorCode.InvalidParams,
      "Invalid params: expected an object",
      "invalid-argument",
    );
  }
  try {
    const handler = handlers[method as keyof Handlers] as (params: unknown, peer: Peer) => unknown;
    return { jsonrpc: "2.0", id, result: await handler(params, peer) };
  } catch (error) {
    if (error instanceof SyncTexError) {
      const code = error.code === "invalid-argument" ? ErrorCode.InvalidParams : ErrorCode.SyncTex;
      return failure(id, code, error.message, error.code);
    }
    report(`syncline: ${method} failed: ${error instanceof Error ? error.stack : error}`);
    return failure(id, ErrorCode.Internal, `Internal error: ${messageOf(error)}`);
  }
}
