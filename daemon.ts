/**
 * The daemon: JSON-RPC 2.0 on a Unix socket, or with `--stdio` on standard input and output.
 *
 * @module
 */

import { main } from "./src/daemon/main.ts";

if (import.meta.main) Deno.exit(await main(Deno.args));
