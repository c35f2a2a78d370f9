export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const EQUALS = 0x3d;

export function isGzip(start: Uint8Array): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

export function concat(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/**
 * Frees an array that nothing else shares, without waiting for the garbage collector. Its memory
 * then serves the next chunk; touching fresh memory instead costs half as much as inflating.
 */
export function release({ buffer }: Uint8Array): void {
  // Node 20 has no `transfer`.
  (buffer as ArrayBuffer).transfer?.(0);
}

/** Cuts `bytes` into views of at most `size` bytes. */
export function* slices(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** One character a byte, so that text in an unknown encoding loses nothing. */
export function toBinaryString(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at++) text += String.fromCharCode(bytes[at]);
  return text;
}

/** Decodes a binary string, or gives `undefined` if it is not valid in that encoding. */
export function decodeStrictly(binary: string, encoding: string): string | undefined {
  // deno-lint-ignore no-control-regex
  if (!/[^\x00-\x7f]/.test(binary)) return binary;
  try {
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
