// An install caches only what is imported, and a start must not need the network.
import type {} from "../../../daemon.ts";
import { ensureDaemon } from "../../deno/daemon_launcher.ts";
import { DaemonLink, STATUS_PATIENCE_MS } from "../../deno/daemon_link.ts";
import { print } from "../../deno/output.ts";
import { denoSystem } from "../../deno/system.ts";
import { SyncTexError } from "../../error.ts";
import { PROTOCOL, type Status } from "../../protocol/messages.ts";
import { socketAddress } from "../../protocol/socket_address.ts";
import type { Arguments } from "../arguments.ts";
import { printJson } from "../results.ts";

export async function run(args: Arguments): Promise<number> {
  args.allow(["idle-timeout"], { positionals: 1 });
  const [action] = args.positionals;
  if (!["start", "stop", "status"].includes(action)) {
    throw args.error("Expected start, stop or status");
  }
  const address = socketAddress(denoSystem, args.value("socket"));
  const socket = address.path;
  const say = (json: object, text: string): void =>
    args.has("json") ? printJson({ socket, ...json }) : print(`${text}\n`);

  let link = await DaemonLink.connect(address);
  if (action === "start") link ??= await ensureDaemon(address, args.value("idle-timeout"));
  if (!link) {
    say(
      { running: false },
      `No daemon is running on ${socket}${
        action === "stop" ? "" : ". Start one with: syncline daemon start"
      }`,
    );
    return action === "stop" ? 0 : 1;
  }
  if (action === "stop") {
    await link.request("shutdown", {}, STATUS_PATIENCE_MS);
    await link.closed;
    say({ running: false }, `Stopped the daemon on ${socket}`);
    return 0;
  }
  const status = await link.greet();
  if (status?.protocol !== PROTOCOL) {
    throw new SyncTexError(
      "protocol",
      `The daemon on "${socket}" speaks another protocol. Run: syncline daemon stop`,
    );
  }
  say({ running: true, ...status }, describe(socket, status));
  return 0;
}

function describe(socket: string, { version, pid, documents }: Status): string {
  return [
    `Syncline ${version} is running on ${socket} (pid ${pid})`,
    ...documents.map(({ output, loads, bytes }) =>
      `  ${output}: ${(bytes / 2 ** 20).toFixed(1)} MiB, loads: ${loads}`
    ),
  ].join("\n");
}
