import { InputError } from '../../core/errors.ts';
import { runChild } from '../../formats/child.ts';
import { ExternalError } from './transform.ts';
import { quoteWord } from './words.ts';

/** Says what went wrong with a command, followed by the end of what it printed. */
export function programFailure(words: readonly string[], what: string, output: string): ExternalError {
  const printed = output.trim() ? `Its output ended:\n${output.trimEnd()}` : 'It printed nothing.';
  return new ExternalError(`the external program ${what}\n  ${words.map(quoteWord).join(' ')}\n${printed}`);
}

/** Runs a program without a shell, and gives the end of its output. Whatever it starts ends with it. */
export async function runProgram(words: readonly string[], timeLimitS: number): Promise<string> {
  const { output, status, signal, late } = await runChild(words, { timeLimitS }).catch(
    (error: NodeJS.ErrnoException) => {
      const cause = { ENOENT: 'there is no such program', EACCES: 'it is not executable' }[error.code ?? ''];
      throw new InputError(`the external program "${words[0]}" cannot be started: ${cause ?? error.message}`);
    },
  );
  if (late) throw programFailure(words, `was stopped at its time limit of ${timeLimitS} s`, output);
  if (signal) throw programFailure(words, `was ended by ${signal}`, output);
  if (status !== 0) throw programFailure(words, `failed with exit status ${status}`, output);
  return output;
}
