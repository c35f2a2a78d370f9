import type { Id } from "../protocol/messages.ts";

/** `JSON.rawJSON` and its kin, which TypeScript does not declare yet. */
const json = JSON as JSON & {
  rawJSON(text: string): unknown;
  isRawJSON(value: unknown): boolean;
};

/**
 * Parses a request or a batch. An id that a double may have rounded, such as a 64-bit counter, keeps
 * its digits, and `JSON.stringify` writes them back.
 */
export function parseKeepingIds(line: string): unknown {
  const message: unknown = JSON.parse(line);
  // A reviver makes parsing many times slower.
  if (![message].flat().some((request) => mayBeRounded(Object(request).id))) return message;
  return JSON.parse(
    line,
    (key, value, context?: { source: string }) =>
      key === "id" && mayBeRounded(value) ? json.rawJSON(context!.source) : value,
  );
}

export function isId(value: unknown): value is Id {
  return value === null || ["string", "number"].includes(typeof value) || json.isRawJSON(value);
}

function mayBeRounded(id: unknown): boolean {
  return typeof id === "number" && !Number.isSafeInteger(id);
}
