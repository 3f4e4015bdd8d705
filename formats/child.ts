import { createRequire } from 'node:module';
import { guard } from './cleanup.ts';

const require = createRequire(import.meta.url);

/** Timers overflow beyond this. */
const LONGEST_MS = 2 ** 31 - 1;

export interface ChildOptions {
  readonly timeLimitS: number;
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** Of the end of its output. Default 4000. */
  readonly keptCharacters?: number;
}

export interface ChildResult {
  /** The end of what it printed, on both streams. */
  readonly output: string;
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
  /** Whether it was stopped at its time limit. */
  readonly late: boolean;
}

/**
 * Runs a program without a shell; on Windows also a .cmd or .bat. Whatever it starts ends with it, and with this
 * process. Rejects only if it cannot be started.
 */
export async function runChild([program, ...args]: readonly string[], options: ChildOptions): Promise<ChildResult> {
  const { timeLimitS, cwd, env, keptCharacters = 4000 } = options;
  const spawn: typeof import('cross-spawn') = require('cross-spawn');
  const ownGroup = process.platform !== 'win32';
  const child = spawn(program, args, {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: ownGroup,
    windowsHide: true,
  });
  const held = child.pid === undefined ? undefined : guard({ pid: child.pid });
  let [output, late] = ['', false];
  const streams = [child.stdout, child.stderr];
  for (const stream of streams) {
    stream?.setEncoding('utf8').on('data', (text: string) => {
      output = (output + text).slice(-keptCharacters);
    });
  }
  const timer = setTimeout(
    () => {
      late = true;
      held?.();
    },
    Math.min(1000 * timeLimitS, LONGEST_MS),
  );
  child.on('exit', () => {
    clearTimeout(timer);
    // On Windows the number of a process that has ended may be another's by now.
    held?.({ remove: ownGroup });
    // A descendant that left the group could hold the pipes open for ever.
    setTimeout(() => {
      for (const stream of streams) stream?.destroy();
    }, 1000).unref();
  });
  try {
    return await new Promise((resolve, reject) => {
      child.on('error', reject).on('close', (status, signal) => resolve({ output, status, signal, late }));
    });
  } finally {
    clearTimeout(timer);
    await held?.({ remove: false });
  }
}
