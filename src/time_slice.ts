const SLICE_MS = 10;

/**
 * Returns a function for long loops to await. It hands the thread to waiting I/O every few
 * milliseconds, which awaiting settled promises never does.
 */
export function timeSlicer(): () => Promise<void> | undefined {
  let deadline = performance.now() + SLICE_MS;
  return () => {
    if (performance.now() < deadline) return;
    // Deno runs `setImmediate` callbacks without looking at its sockets.
    return sleep(0).then(() => void (deadline = performance.now() + SLICE_MS));
  };
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
