const encoder = new TextEncoder();

/** Writes to standard output at once, so that nothing a child process prints can overtake it. */
export function print(text: string): void {
  writeAllSync(Deno.stdout, encoder.encode(text));
}

/** Writes a line to standard error, if anybody is still there to read it. */
export function report(line: string): void {
  try {
    writeAllSync(Deno.stderr, encoder.encode(`${line}\n`));
  } catch {
    // A daemon outlives the command that was reading its errors.
  }
}

export function writeAllSync(
  file: { writeSync(bytes: Uint8Array): number },
  bytes: Uint8Array,
): void {
  for (let at = 0; at < bytes.length;) at += file.writeSync(bytes.subarray(at));
}

export async function writeAll(
  file: { write(bytes: Uint8Array): Promise<number> },
  text: string,
): Promise<void> {
  const bytes = encoder.encode(text);
  for (let at = 0; at < bytes.length;) at += await file.write(bytes.subarray(at));
}
