import { constants } from 'node:os';

/** Ends the process as that signal would have, so that a shell's loop ends too. */
export function endBy(signal: NodeJS.Signals): void {
  // In case a listener is still there to take it.
  process.exitCode = 128 + constants.signals[signal];
  if (process.platform !== 'win32') process.kill(process.pid, signal);
}

/** Calls `stop` at the first Ctrl-C, `kill` or hang-up. A second ends the process as usual. Returns what undoes this. */
export function onInterrupt(stop: (signal: NodeJS.Signals) => void): () => void {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const forget = (): void => {
    for (const signal of signals) process.off(signal, handle);
  };
  const handle = (signal: NodeJS.Signals): void => {
    forget();
    stop(signal);
  };
  for (const signal of signals) process.on(signal, handle);
  return forget;
}
