// What a tab and the extension tell each other.

import type { State } from "../../../src/preview/messages.ts";

export interface Fetch {
  kind: "fetch";
  id: string;
  /** Relative to the preview's address. */
  path: string;
  init?: { method: "POST"; body: string };
}

export type FromPage = Fetch | { kind: "follow" };

export type ToPage =
  | {
    kind: "response";
    id: string;
    status: number;
    body: Uint8Array<ArrayBuffer>;
  }
  | { kind: "failure"; id: string; reason: string }
  /** The PDF's path, by which the tab is restored. */
  | { kind: "output"; output: string }
  | { kind: "state"; state: State | undefined };
