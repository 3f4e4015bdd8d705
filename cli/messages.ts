import type { Warning } from '../core/errors.ts';

/** Progress and messages go to standard error, which leaves standard output to the results. */
export function say(message: string): void {
  process.stderr.write(`${message}\n`);
}

const shown = new Set<string>();

/** Shows each warning once, though a reader's come both as they arise and with the result. */
export function warn(warnings: readonly Warning[], show: (line: string) => void = say): void {
  for (const { message } of warnings) {
    if (!shown.has(message)) show(`warning: ${message}`);
    shown.add(message);
  }
}

export const warningCount = (): number => shown.size;
