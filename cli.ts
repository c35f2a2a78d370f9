/**
 * The `syncline` command, a replacement for `synctex`. Run it with `--help`.
 *
 * @module
 */

import { main } from "./src/cli/main.ts";

if (import.meta.main) Deno.exit(await main(Deno.args));
