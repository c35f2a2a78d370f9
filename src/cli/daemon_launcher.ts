export { ensureDaemon as launchDaemon, idleSecondsOnDemand } from "../deno/daemon_launcher.ts";
