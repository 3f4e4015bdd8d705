// Keeps the memory flat while a file of any size is read: past a budget, full pages of samples go to a temporary file,
// and come back a block at a time when it is looked at. So rows may come in any order, and every format gains alike.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** The arrays of a `Page` of samples.ts. */
interface Rows {
  keys: Uint32Array;
  numbers: Float64Array;
  /** Set once it has been put away. A WeakMap of so many pages would slow every collection. */
  shelf?: Shelf;
}

/** Where a page lies in the file. */
interface Shelf {
  readonly start: number;
  readonly keys: number;
  readonly numbers: number;
}

const AWAY: Rows = { keys: new Uint32Array(0), numbers: new Float64Array(0) };

/** What a file that is read through a spool may hold, in place of the limits of one that is read into memory. */
export const SPOOLED_LIMITS = { fileBytes: 2 ** 37, samples: 1_000_000_000 } as const;

const BUDGET_BYTES = 2 ** 26;
/** Every block has one page that is not full, and so in memory. */
const SPOOLED_ROWS = 512;
/** So that one block can be read beside another. */
const LOADED_BLOCKS = 2;

export class Spool {
  readonly #budgetBytes: number;
  /** The pages of the blocks that were looked at last, the latest first. */
  #loaded: (readonly Rows[])[] = [];
  #memoryBytes = 0;
  #descriptor: number | undefined;
  #end = 0;
  #sealed = false;

  constructor(budgetBytes: number = BUDGET_BYTES) {
    this.#budgetBytes = budgetBytes;
  }

  /** The most rows that a new page should have. */
  get pageRows(): number {
    return this.#memoryBytes < this.#budgetBytes ? Number.POSITIVE_INFINITY : SPOOLED_ROWS;
  }

  /** The file has no name, so nothing is left behind however the process ends. */
  #open(): number {
    const path = join(tmpdir(), `roadfield-${randomUUID()}.spool`);
    const descriptor = fs.openSync(path, 'wx+', 0o600);
    fs.unlinkSync(path);
    return descriptor;
  }

  /** Until the spool is sealed it is written each time, since a format may complete its rows after reading them. */
  #putAway(page: Rows, { start }: Shelf): void {
    const { keys, numbers } = page;
    try {
      this.#descriptor ??= this.#open();
      const written = fs.writevSync(this.#descriptor, [numbers, keys], start);
      if (written < numbers.byteLength + keys.byteLength) throw new Error('the disk is full');
    } catch (cause) {
      const message = `a large file is sorted in ${tmpdir()}, which is full or cannot be written; set TMPDIR (on Windows TEMP) to another folder`;
      throw new Error(message, { cause });
    }
    Object.assign(page, AWAY);
  }

  #bringBack(page: Rows, shelf: Shelf): void {
    const [keys, numbers] = [new Uint32Array(shelf.keys), new Float64Array(shelf.numbers)];
    const got = fs.readvSync(this.#descriptor ?? -1, [numbers, keys], shelf.start);
    if (got < numbers.byteLength + keys.byteLength) throw new Error(`a temporary file in ${tmpdir()} was cut short`);
    Object.assign(page, { keys, numbers });
  }

  /** Takes a page that is full. */
  shelve(page: Rows): void {
    const bytes = page.keys.byteLength + page.numbers.byteLength;
    if (this.#memoryBytes < this.#budgetBytes || bytes === 0) {
      this.#memoryBytes += bytes;
      return;
    }
    const shelf = { start: this.#end, keys: page.keys.length, numbers: page.numbers.length };
    this.#end += bytes;
    page.shelf = shelf;
    this.#putAway(page, shelf);
  }

  /** Brings back the pages of one block, in place of those that were looked at longest ago. */
  load(pages: readonly Rows[]): void {
    this.#loaded = [pages, ...this.#loaded.filter((other) => other !== pages)];
    for (const page of this.#loaded.splice(LOADED_BLOCKS).flat()) {
      const { shelf } = page;
      if (!shelf || page.keys === AWAY.keys) continue;
      if (this.#sealed) Object.assign(page, AWAY);
      else this.#putAway(page, shelf);
    }
    for (const page of pages) {
      const { shelf } = page;
      if (shelf && page.keys === AWAY.keys) this.#bringBack(page, shelf);
    }
  }

  /** Says that no row will change any more, so that none need be written again. */
  seal(): void {
    for (let block = 0; block < LOADED_BLOCKS; block++) this.load([]);
    this.#sealed = true;
  }

  close(): void {
    // Freeing so large a file waits for the disk, and nothing else need wait for that.
    if (this.#descriptor !== undefined) fs.close(this.#descriptor, () => {});
    this.#descriptor = undefined;
  }
}
