import type { Methods } from "../protocol/messages.ts";

export type Question = "forward" | "inverse" | "info";

/** Answers a question about a document, wherever the answer is worked out. */
export type Ask = <Method extends Question>(
  method: Method,
  params: Methods[Method][0],
) => Promise<Methods[Method][1]>;
