/** What shells report for a process that Ctrl-C ended. */
const INTERRUPTED = 130;

/**
 * The first Ctrl-C aborts `search`, which ends with what it has. A second ends the process.
 * If it had nothing yet, this says so, sets the exit code and returns undefined.
 */
export async function untilInterrupted<Result>(
  search: (signal: AbortSignal) => Promise<Result>,
): Promise<Result | undefined> {
  const stopper = new AbortController();
  let stoppedAt: number | undefined;
  const stop = (): void => {
    stoppedAt ??= performance.now();
    // Under npm or npx, one Ctrl-C arrives twice: from the terminal, and passed on by the parent.
    if (performance.now() - stoppedAt > 1000) process.exit(INTERRUPTED);
    stopper.abort();
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  try {
    return await search(stopper.signal);
  } catch (error) {
    if (!stopper.signal.aborted || error !== stopper.signal.reason) throw error;
    console.error("Stopped before the first schedule was found.");
    process.exitCode = INTERRUPTED;
    return undefined;
  }
}

/** Writes to standard output. A reader that has left, as `head` does, is no fault. */
export function print(text: string | Uint8Array): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  process.stdout.write(text);
}
