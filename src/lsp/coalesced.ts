/**
 * Returns a function that runs `work` one at a time, and once more if it was called meanwhile.
 * Since `work` looks at things as they then are, what was passed on the way leaves no backlog.
 */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | undefined;
  let next: Promise<void> | undefined;
  const run = (): Promise<void> => {
    if (!running) return running = work().finally(() => running = undefined);
    const again = (): Promise<void> => {
      next = undefined;
      return run();
    };
    return next ??= running.then(again, again);
  };
  return run;
}
