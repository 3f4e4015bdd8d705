/** Calls `stop` at the first Ctrl-C or `kill`. A second ends the process as usual. Returns what undoes this. */
export function onInterrupt(stop: (signal: NodeJS.Signals) => void): () => void {
  const signals = ['SIGINT', 'SIGTERM'] as const;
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
