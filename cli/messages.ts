import type { Warning } from '../core/errors.ts';

/** Progress and messages go to standard error, which leaves standard output to the results. */
export function say(message: string): void {
  process.stderr.write(`${message}\n`);
}

export function warn(warnings: readonly Warning[]): void {
  for (const { message } of warnings) say(`warning: ${message}`);
}
