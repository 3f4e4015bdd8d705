import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { InputError } from '../core/errors.ts';
import { guard } from './cleanup.ts';
import { FileInUseError, fileError } from './refusal.ts';

type Piece = string | Uint8Array;

/** Refuses, before long work, an output file that could not be written or that would replace one of `inputs`. */
export function checkOutput(path: string, inputs: readonly string[] = []): void {
  if (path === '') throw new InputError('the name of the output file is empty');
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /[\\/]$/.test(path)) {
      throw new InputError(`${path}: cannot be written: it is a folder, not a file`);
    }
    if (!existing) {
      const folder = dirname(path);
      if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
        throw new InputError(`${path}: cannot be written: there is no folder ${folder}`);
      }
      fs.accessSync(folder, fs.constants.W_OK);
      return;
    }
    fs.accessSync(path, fs.constants.W_OK);
    if (!existing.isFile()) return;
    fs.accessSync(dirname(fs.realpathSync(path)), fs.constants.W_OK);
    for (const input of inputs) {
      const other = fs.existsSync(input) ? fs.statSync(input) : undefined;
      if (other?.ino === existing.ino && other.dev === existing.dev) {
        throw new InputError(`${path}: the output would replace the input ${input}; give it another name`);
      }
    }
  } catch (error) {
    throw fileError(path, 'written', error);
  }
}

/** Windows lets no file be replaced while a viewer has it open. A virus scanner lets go of it in a moment. */
async function replacing(path: string, step: () => void): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return step();
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (!['EBUSY', 'EPERM', ...(process.platform === 'win32' ? ['EACCES'] : [])].includes(code)) throw error;
      if (attempt === 4) throw new FileInUseError([path]);
      await setTimeout(50 * attempt);
    }
  }
}

/**
 * Writes beside `path` and then renames, so that the file is never seen half written and a failure leaves an older one
 * as it was. A link is followed. A device or pipe is written directly.
 */
export async function writeAtomically(
  path: string,
  content: Piece | Iterable<Piece> | AsyncIterable<Piece>,
): Promise<void> {
  checkOutput(path);
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  const direct = existing !== undefined && !existing.isFile();
  const target = existing?.isFile() ? fs.realpathSync(path) : path;
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const partial = direct ? target : join(dirname(target), `.roadfield-${unique}.partial`);
  const release = direct ? undefined : guard({ path: partial });
  try {
    const descriptor = fs.openSync(partial, direct ? 'w' : 'wx');
    try {
      if (existing?.isFile()) fs.fchmodSync(descriptor, existing.mode);
      const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
      for await (const piece of pieces) {
        fs.writeFileSync(descriptor, piece);
        // Lets a signal in.
        await setImmediate();
      }
    } finally {
      fs.closeSync(descriptor);
    }
    if (!direct) await replacing(path, () => fs.renameSync(partial, target));
  } catch (error) {
    throw fileError(path, 'written', error);
  } finally {
    await release?.();
  }
}

/** Removes an earlier run's file, which would pass for this one's. */
export async function removeOutput(path: string): Promise<void> {
  try {
    await replacing(path, () => fs.rmSync(path, { force: true }));
  } catch (error) {
    throw fileError(path, 'written', error);
  }
}

/** Runs each write in turn. A file that is open in another program stops none of the others, and is named at the end. */
export async function writeEach(...writes: readonly (() => Promise<unknown>)[]): Promise<void> {
  const open: string[] = [];
  for (const write of writes) {
    await write().catch((error: unknown) => {
      if (!(error instanceof FileInUseError)) throw error;
      open.push(...error.paths);
    });
  }
  if (open.length > 0) throw new FileInUseError([...new Set(open)], true);
}
