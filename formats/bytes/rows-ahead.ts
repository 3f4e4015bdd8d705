// While one chunk of a long table is being read, a second thread parses the rows of the next ones. Whatever that thread
// does not give, because a line is unusual, the columns have changed or it has died, the reader parses itself.
import type { Worker } from 'node:worker_threads';
import { startThread, threadCount } from '../threads.ts';
import type { RowForm } from './plain-rows.ts';

export interface RowsRequest {
  readonly form: RowForm;
  readonly chunk: Uint8Array;
}

/** The plain rows from the first whole line of a chunk on, as `parsePlain` gives them. */
export interface ParsedRows {
  readonly start: number;
  readonly end: number;
  readonly batches: readonly Float64Array[];
}

interface Waiting {
  readonly next: IteratorResult<Buffer>;
  readonly form?: RowForm;
  readonly rows?: Promise<ParsedRows | undefined>;
}

/** With a shorter text, starting the thread costs more than it saves. */
const LEAST_BYTES = 2 ** 26;
const CHUNKS_AHEAD = 4;

export class RowsAhead implements AsyncIterator<Buffer> {
  readonly #chunks: AsyncIterator<Buffer>;
  /** A fault of the file waits its turn, so that one on an earlier line is named first. */
  readonly #waiting: Promise<Waiting>[] = [];
  readonly #answers: ((rows?: ParsedRows) => void)[] = [];
  #bytes = 0;
  #form: RowForm | undefined;
  /** Null if there is to be none. */
  #helper: Worker | null | undefined;
  #latest: { readonly form?: RowForm; readonly rows?: ParsedRows; readonly length: number } = { length: 0 };

  constructor(chunks: AsyncIterator<Buffer>) {
    this.#chunks = chunks;
  }

  /**
   * The rows that are ready in a text that ends with the latest chunk, and where in it that chunk starts. The chunks to
   * come are taken to have the same form.
   */
  rowsIn(text: Uint8Array, form: RowForm): { readonly rows: ParsedRows; readonly offset: number } | undefined {
    this.#form = form;
    const { form: parsedAs, rows, length } = this.#latest;
    return rows && parsedAs === form ? { rows, offset: text.length - length } : undefined;
  }

  #startHelper(): Worker | null {
    if (threadCount() === 1) return null;
    try {
      return startThread('formats/bytes/rows-thread')
        .on('message', (rows: ParsedRows) => this.#answers.shift()?.(rows))
        .on('error', () => {})
        .on('exit', () => {
          this.#helper = null;
          for (const answer of this.#answers.splice(0)) answer();
        });
    } catch {
      return null;
    }
  }

  async #fetch(): Promise<Waiting> {
    const next = await this.#chunks.next();
    const form = this.#form;
    if (next.done) return { next };
    this.#bytes += next.value.length;
    if (this.#helper === undefined && form && this.#bytes > LEAST_BYTES) this.#helper = this.#startHelper();
    if (!this.#helper || !form) return { next };
    // Its bytes are overwritten by the next chunk's.
    const chunk = Buffer.from(next.value);
    this.#helper.postMessage({ form, chunk } satisfies RowsRequest);
    return { next: { value: chunk }, form, rows: new Promise((answer) => this.#answers.push(answer)) };
  }

  async next(): Promise<IteratorResult<Buffer>> {
    while (this.#waiting.length === 0 || (this.#helper && this.#waiting.length < CHUNKS_AHEAD)) {
      const fetched = this.#fetch();
      this.#waiting.push(fetched);
      await fetched.catch(() => {});
    }
    const { next, form, rows } = await (this.#waiting.shift() as Promise<Waiting>);
    if (!next.done) this.#latest = { form, rows: await rows, length: next.value.length };
    return next;
  }

  async return(): Promise<IteratorResult<Buffer>> {
    await this.#helper?.terminate();
    await this.#chunks.return?.();
    return { done: true, value: undefined };
  }
}
