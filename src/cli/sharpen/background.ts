// A build waits for all that this file loads, so it reaches no `node:` module and no parser.

import { spawnDeno } from "../../deno/detached.ts";
import { ownModule } from "../../deno/own_module.ts";
import { systemError } from "../../error.ts";
import type { BackgroundRun } from "./background_run.ts";
import type { Order } from "./order.ts";
import { type Failure, RunRecords } from "./run_records.ts";

/** Leaves an order to a detached process, and returns at once with the last such run's failure. */
export function sharpenInBackground(order: Order): Failure | undefined {
  try {
    const records = new RunRecords(order.document.output);
    const failure = records.failure();
    const run: BackgroundRun = { order, ticket: records.issueTicket(order.to ?? "") };
    const module = ownModule("./background_run.ts", import.meta).href;
    spawnDeno(["-A", module, JSON.stringify(run)], { cwd: "/" })
      .unref();
    return failure;
  } catch (error) {
    throw systemError("sharpen in the background", error);
  }
}
