// An install caches only what is imported, and a start must not need the network.
import type {} from "../../../daemon.ts";
import { ensureDaemon } from "../../deno/daemon_launcher.ts";
import { DaemonLink } from "../../deno/daemon_link.ts";
import { print } from "../../deno/output.ts";
import { denoSystem } from "../../deno/system.ts";
import { SyncTexError } from "../../error.ts";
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
  const link = action === "start"
    ? await ensureDaemon(address, args.value("idle-timeout"))
    : await DaemonLink.connect(address);
  const socket = (link ?? address).path;
  const say = (json: object, text: string): void =>
    args.has("json") ? printJson({ socket, ...json }) : print(`${text}\n`);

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
    await link.shutDown();
    say({ running: false }, `Stopped the daemon on ${socket}`);
    return 0;
  }
  if (!link.speaksOurProtocol) {
    throw new SyncTexError(
      "protocol",
      `The daemon on "${socket}" speaks another protocol. Run: syncline daemon stop`,
    );
  }
  say({ running: true, ...link.status }, describe(link));
  return 0;
}

function describe({ path, status, isOutdated }: DaemonLink): string {
  return [
    `Syncline ${status.version} is running on ${path} (pid ${status.pid})`,
    ...status.documents.map(({ output, loads, bytes }) =>
      `  ${output}: ${(bytes / 2 ** 20).toFixed(1)} MiB, loads: ${loads}`
    ),
    ...isOutdated ? ['It is older than this command. "syncline daemon start" replaces it'] : [],
  ].join("\n");
}
