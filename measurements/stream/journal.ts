// The frequencies that are done wait in a folder beside the output until all are. That keeps them out of memory, and
// lets a run that was killed go on. Each is found by a digest of all that it depends on, so none can be stale.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { readEntry, type Store, trimStore, writeEntry } from '../../formats/store.ts';
import { codeIdentity } from '../plans/batches.ts';
import type { Piece, Task } from './frequency.ts';

/** Arrays over this size stay on disk. */
const BULK_BYTES = 4096;

/** An option that names a file, such as a body, stands for that file as it is now. */
function stampOf(text: string): string {
  try {
    const stats = fs.statSync(text);
    return stats.isFile() ? `${text} ${stats.size} ${stats.mtimeMs}` : text;
  } catch {
    return text;
  }
}

export function digestOf({ options, ...task }: Task): string {
  const digest = createHash('sha256').update(codeIdentity());
  const add = (_: string, value: unknown): unknown => {
    if (!ArrayBuffer.isView(value)) return value;
    digest.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return value.byteLength;
  };
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  given.sort(([a], [b]) => (a < b ? -1 : 1));
  digest.update(JSON.stringify(given, (key, value) => (typeof value === 'string' ? stampOf(value) : add(key, value))));
  return digest.update(JSON.stringify(task, add)).digest('hex');
}

type Node = Record<string, unknown>;

/** Turns each large array of an object into a getter, which finds it again in the whole that `reload` gives. */
function unload(node: unknown, reload: () => unknown, seen = new Set<unknown>()): void {
  if (typeof node !== 'object' || node === null || seen.has(node)) return;
  seen.add(node);
  if (node instanceof Map) {
    for (const [key, value] of node) unload(value, () => (reload() as typeof node).get(key), seen);
    return;
  }
  for (const [key, value] of Object.entries(node)) {
    const get = (): unknown => (reload() as Node)[key];
    if (!ArrayBuffer.isView(value)) unload(value, get, seen);
    else if (value.byteLength > BULK_BYTES) Object.defineProperty(node, key, { get });
    // A window would keep all of the file's bytes.
    else (node as Node)[key] = (value as Float64Array).slice();
  }
}

export class Journal {
  readonly #store: Store;
  #last: { readonly digest: string; readonly piece: Piece } | undefined;

  constructor(folder: string) {
    this.#store = { folder, limitBytes: Number.POSITIVE_INFINITY };
  }

  #read(digest: string): Piece | undefined {
    const bytes = readEntry(this.#store, 'frequencies', digest);
    return bytes && deserialize(bytes);
  }

  #unloaded(digest: string, piece: Piece): Piece {
    unload(piece, () => {
      const loaded = this.#last?.digest === digest ? this.#last.piece : this.#read(digest);
      if (!loaded)
        throw new Error(`${this.#store.folder}: a finished frequency has gone from here; run the command again`);
      this.#last = { digest, piece: loaded };
      return loaded;
    });
    return piece;
  }

  /** A piece that an earlier run finished. Its large arrays are read each time that they are looked at. */
  find(digest: string): Piece | undefined {
    const piece = this.#read(digest);
    return piece?.failures.every(({ badInput }) => badInput) ? this.#unloaded(digest, piece) : undefined;
  }

  /** Keeps a serialised piece, and gives it as `find` does; or whole, if it cannot be kept. */
  keep(digest: string, bytes: Uint8Array): Piece {
    const piece: Piece = deserialize(bytes);
    return writeEntry(this.#store, 'frequencies', digest, [bytes]) ? this.#unloaded(digest, piece) : piece;
  }

  /** Removes its own files, and the folder if that leaves it empty. */
  remove(): void {
    trimStore(this.#store, 0);
    try {
      for (const folder of [join(this.#store.folder, 'frequencies'), this.#store.folder]) fs.rmdirSync(folder);
    } catch {
      // It was never made, or holds someone's files.
    }
  }
}

/** The journal beside the first of these outputs that is, or will be, an ordinary file. */
export function journalBeside(outputs: readonly (string | undefined)[]): Journal | undefined {
  const path = outputs.find((each) => each && fs.statSync(each, { throwIfNoEntry: false })?.isFile() !== false);
  return path === undefined ? undefined : new Journal(`${path}.unfinished`);
}
