// Loads one SyncTeX file whole in a fresh process, and prints how long that took.

import { SyncTexIndex } from "../../mod.ts";

const start = performance.now();
const index = await SyncTexIndex.parse((await Deno.open(Deno.args[0])).readable);
console.log(JSON.stringify({ ms: performance.now() - start, pages: index.pages.length }));
