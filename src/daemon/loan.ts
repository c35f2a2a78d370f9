import type { Answerer } from "../document/answerer.ts";
import type { Build } from "../document/build.ts";
import type { Caller } from "../document/caller.ts";

/** A document's current build, for the length of one request. */
export interface Loan {
  identity: string;
  build: Build;
  caller: Caller;
  answerer: Answerer;
  /** The same build, as another client sees it. */
  answererFor(caller: Caller): Answerer;
}
