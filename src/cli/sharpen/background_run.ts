// The detached process of `sharpen --background`. For each document one works, and one may wait.

import { importUnseen } from "../../deno/own_module.ts";
import { systemError } from "../../error.ts";
import { quietly } from "../../paths/disk.ts";
import { sleep } from "../../time_slice.ts";
import type { Order } from "./order.ts";
import { type Failure, RunRecords, type Ticket } from "./run_records.ts";

export interface BackgroundRun {
  order: Order;
  ticket: Ticket;
}

const POLL_MS = 25;

async function main({ order, ticket }: BackgroundRun): Promise<void> {
  const records = new RunRecords(order.document.output);
  const isNewest = (): boolean => records.isNewest(ticket);
  for (; isNewest(); await sleep(POLL_MS)) {
    using turn = records.tryTurn();
    if (!turn) continue;
    return await records.attempt(async (time): Promise<Failure | undefined> => {
      try {
        // A run that never gets its turn should cost little, so the rest is loaded only now.
        const { sharpenUnlessSuperseded } = await importUnseen<typeof import("./run_job.ts")>(
          "./run_job.ts",
          import.meta,
        );
        // A socket's path may be relative.
        quietly(() => Deno.chdir(order.document.cwd!));
        if (await sharpenUnlessSuperseded(order)) records.forgetFailure();
      } catch (cause) {
        const { code, message } = systemError("sharpen", cause);
        return { code, message, time };
      }
    });
  }
}

if (import.meta.main) {
  await main(JSON.parse(Deno.args[0]));
  Deno.exit();
}
