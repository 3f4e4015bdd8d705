import { spawn } from 'node:child_process';
import { InputError } from '../../core/errors.ts';
import { ExternalError } from './transform.ts';
import { quoteWord } from './words.ts';

const KEPT_CHARACTERS = 4000;
const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Timers overflow beyond this. */
const LONGEST_MS = 2 ** 31 - 1;

/** Says what went wrong with a command, followed by the end of what it printed. */
export function programFailure(words: readonly string[], what: string, output: string): ExternalError {
  const printed = output.trim() ? `Its output ended:\n${output.trimEnd()}` : 'It printed nothing.';
  return new ExternalError(`the external program ${what}\n  ${words.map(quoteWord).join(' ')}\n${printed}`);
}

/** Runs a program without a shell, and gives the end of its output. Whatever it starts ends with it. */
export function runProgram(words: readonly string[], timeLimitS: number, onInterrupt?: () => void): Promise<string> {
  return new Promise((resolve, reject) => {
    const ownGroup = process.platform !== 'win32';
    const child = spawn(words[0], words.slice(1), { stdio: ['ignore', 'pipe', 'pipe'], detached: ownGroup });
    let output = '';
    let late = false;
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        output = (output + text).slice(-KEPT_CHARACTERS);
      });
    }
    const stop = (): void => {
      try {
        if (ownGroup && child.pid) process.kill(-child.pid, 'SIGKILL');
        else child.kill('SIGKILL');
      } catch {
        // It has ended already.
      }
    };
    const timer = setTimeout(
      () => {
        late = true;
        stop();
      },
      Math.min(1000 * timeLimitS, LONGEST_MS),
    );
    const release = (): void => {
      clearTimeout(timer);
      for (const signal of INTERRUPTS) process.off(signal, interrupted);
    };
    // A group of its own does not hear Ctrl-C, so pass it on, then let the signal do what it would have done.
    const interrupted = (signal: NodeJS.Signals): void => {
      stop();
      release();
      onInterrupt?.();
      if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    };
    for (const signal of INTERRUPTS) process.on(signal, interrupted);

    child.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      release();
      const cause = { ENOENT: 'there is no such program', EACCES: 'it is not executable' }[code ?? ''] ?? message;
      reject(new InputError(`the external program "${words[0]}" cannot be started: ${cause}`));
    });
    child.on('exit', () => {
      release();
      stop();
      // A descendant that left the group could hold the pipes open for ever.
      setTimeout(() => {
        child.stdout.destroy();
        child.stderr.destroy();
      }, 1000).unref();
    });
    child.on('close', (status, signal) => {
      if (late) reject(programFailure(words, `was stopped at its time limit of ${timeLimitS} s`, output));
      else if (signal) reject(programFailure(words, `was ended by ${signal}`, output));
      else if (status !== 0) reject(programFailure(words, `failed with exit status ${status}`, output));
      else resolve(output);
    });
  });
}
