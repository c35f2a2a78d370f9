export { DaemonLink } from "../deno/daemon_link.ts";
