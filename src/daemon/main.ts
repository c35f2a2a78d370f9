import { parseArgs } from "node:util";
import { print, report } from "../deno/output.ts";
import { denoSystem } from "../deno/system.ts";
import { messageOf, systemError } from "../error.ts";
import { invalid } from "../index/query.ts";
import { MAX_REQUEST_BYTES } from "../protocol/messages.ts";
import { socketAddress } from "../protocol/socket_address.ts";
import { VERSION } from "../version.ts";
import { Server } from "./server.ts";

const HELP = `Usage: daemon.ts [--socket PATH | --stdio] [OPTIONS]

Answers SyncTeX queries as JSON-RPC 2.0, one message a line.

  --socket PATH            Default: $SYNCLINE_SOCKET, or syncline.sock in $XDG_RUNTIME_DIR,
                           or on Windows a named pipe that "syncline daemon status" shows
  --stdio                  Serve one client on standard input and output
  --idle-timeout SECONDS   Exit after this long without a client. Default: never
  --cache-bytes N          The bound on cached documents. Default: 1 GiB
  --max-request-bytes N    The limit on one request line. Default: 1 MiB
  --max-text-bytes N       The limit on one client's unsaved texts. Default: 64 MiB
  --help, --version
`;

const OPTIONS = {
  "socket": { type: "string" },
  "stdio": { type: "boolean" },
  "idle-timeout": { type: "string" },
  "cache-bytes": { type: "string" },
  "max-request-bytes": { type: "string" },
  "max-text-bytes": { type: "string" },
  "help": { type: "boolean", short: "h" },
  "version": { type: "boolean" },
} as const;

/** Runs the daemon until it is stopped, and returns its exit status. */
export async function main(args: string[]): Promise<number> {
  try {
    const { values } = parseArgs({ args, options: OPTIONS });
    if (values.help || values.version) {
      print(values.help ? HELP : `syncline ${VERSION}\n`);
      return 0;
    }
    if (values.stdio && values.socket) {
      throw invalid("--socket", values.socket, "no socket with --stdio");
    }
    const idleSeconds = positive("--idle-timeout", values["idle-timeout"]);
    const server = new Server({
      cacheBytes: positive("--cache-bytes", values["cache-bytes"]) ?? 2 ** 30,
      maxRequestBytes: positive("--max-request-bytes", values["max-request-bytes"]) ??
        MAX_REQUEST_BYTES,
      maxTextBytes: positive("--max-text-bytes", values["max-text-bytes"]) ?? 2 ** 26,
      idleMs: idleSeconds && idleSeconds * 1000,
    });
    if (values.stdio) await server.serveStdio();
    else await server.serveSocket(socketAddress(denoSystem, values.socket));
    return 0;
  } catch (error) {
    const isUsage = String(Object(error).code).startsWith("ERR_PARSE_ARGS");
    report(
      `syncline: ${
        isUsage ? `${messageOf(error)}. See --help` : systemError("start the daemon", error).message
      }`,
    );
    return 1;
  }
}

function positive(flag: string, text: string | undefined): number | undefined {
  if (text !== undefined && !(Number(text) > 0)) throw invalid(flag, text, "a positive number");
  return text === undefined ? undefined : Number(text);
}
