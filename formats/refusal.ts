import { InputError } from '../core/errors.ts';

/** An error that names the file and, where there is one, the line. */
export function refusalAt(path: string, line: number | undefined, cause: string): InputError {
  return new InputError(`${path}${line ? `, line ${line}` : ''}: ${cause}`);
}

/** A piece of a file, short and safe to print on a terminal. */
export function quoted(text: string, most = 60): string {
  const shown = text.trim().slice(0, most + 1);
  return `"${shown.slice(0, most).replace(/\p{Cc}/gu, ' ')}${shown.length > most ? '…' : ''}"`;
}

/** Output files that another program holds open. */
export class FileInUseError extends Error {
  readonly paths: readonly string[];

  constructor(paths: readonly string[], othersWritten = false) {
    const [is, it] = paths.length > 1 ? ['are', 'them'] : ['is', 'it'];
    const others = othersWritten ? '. Any other results were written' : '';
    super(
      `${paths.join(' and ')} ${is} open in another program, and not up to date: close ${it} and run again${others}`,
    );
    this.paths = paths;
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its links go round in a circle',
  ERR_INVALID_ARG_VALUE: 'it is not a file name',
  Z_BUF_ERROR: 'the gzip data are cut off',
  Z_DATA_ERROR: 'the gzip data are damaged',
};

/** The user's mistakes become input errors. Others, such as a full disk, keep their kind and gain the file's name. */
export function fileError(path: string, action: 'read' | 'written', error: unknown): unknown {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  if (!code) return error;
  if (code === 'EBUSY' && action === 'written') return new FileInUseError([path]);
  if (code === 'EBUSY') return new InputError(`${path}: cannot be read: another program has it open; close it there`);
  const start = `${path}: cannot be ${action}`;
  if (Object.hasOwn(CAUSES, code)) return new InputError(`${start}: ${CAUSES[code]}`, { cause: error });
  return new Error(`${start}: ${(error as Error).message}`, { cause: error });
}
