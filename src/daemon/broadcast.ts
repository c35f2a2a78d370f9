// How one client's click is put to another.

import { dirname } from "node:path";
import type { Caller } from "../document/caller.ts";
import type { SourceMatch } from "../index/query.ts";
import type { Disk } from "../paths/disk.ts";
import { realPathSoFar, respell } from "../paths/spelling.ts";
import type { Subscription } from "./subscriptions.ts";

/** The sender's PDF among the subscriber's sources. What it did not say, the sender does. */
export function listenerOf({ peer, caller }: Subscription, sender: Caller): Caller {
  return {
    ...sender,
    mappings: caller.mappings.length > 0 ? caller.mappings : sender.mappings,
    origins: caller.origins?.length ? caller.origins : sender.origins,
    buffers: peer.texts.buffers,
  };
}

/** Whether one answer does for both. */
export function seeAlike(a: Caller, b: Caller): boolean {
  return !a.buffers?.size && !b.buffers?.size &&
    JSON.stringify([a.mappings, a.origins]) === JSON.stringify([b.mappings, b.origins]);
}

/** Writes a match's paths through the links that the subscriber went through. */
export function spellFor(disk: Disk, { caller }: Subscription, match: SourceMatch): SourceMatch {
  const respelled = <Place extends { input: string }>(place: Place): Place => ({
    ...place,
    input: respell(disk, realPathSoFar(disk, place.input), dirname(caller.target.output)),
  });
  return { ...respelled(match), ...match.generated && { generated: respelled(match.generated) } };
}
