import { InputError } from '../../core/errors.ts';

const SHELL_OPERATOR = /^(?:\|\|?|&&?|;|\d?>.*|<.*)$/;
/** A drive, a share or a relative path, alone or as a flag's value. */
const WINDOWS_PATH = /^(?:[-/][\w-]+[=:])?(?:[a-z]:\\|\\\\\w|\.\.?\\)/i;

/**
 * Splits a command line at spaces, keeping quoted text together. Nothing is expanded. A backslash escapes only a
 * quote or a space, and not even those on Windows or in a Windows path, which may end with one.
 */
export function splitWords(line: string, platform: NodeJS.Platform = process.platform): string[] {
  const words: string[] = [];
  let start = -1;
  let word = '';
  let quote = '';
  for (let at = 0; at <= line.length; at++) {
    const letter = line[at] ?? ' ';
    if (!quote && /\s/.test(letter)) {
      if (start >= 0 && SHELL_OPERATOR.test(line.slice(start, at))) {
        throw new InputError(
          `the command runs without a shell, so "${word}" has no meaning in it: put pipes and redirections in a script`,
        );
      }
      if (start >= 0) words.push(word);
      [start, word] = [-1, ''];
      continue;
    }
    if (start < 0) start = at;
    const escapable = quote === '"' ? /"/ : /["' ]/;
    const escapes = platform !== 'win32' && quote !== "'" && !WINDOWS_PATH.test(word + letter);
    if (letter === '\\' && escapes && escapable.test(line[at + 1] ?? '')) word += line[++at];
    else if (letter === quote) quote = '';
    else if (!quote && (letter === '"' || (letter === "'" && !WINDOWS_PATH.test(word)))) quote = letter;
    else word += letter;
  }
  if (quote) throw new InputError(`the command opens a ${quote} and does not close it`);
  if (words.length === 0) throw new InputError('the command is empty');
  return words;
}

/** A word as a POSIX shell, and `splitWords`, would need it written. */
export function quoteWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'"'"'`)}'`;
}
