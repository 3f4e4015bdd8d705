import type { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/limits.ts';
import { FILE_LIMITS } from '../limits.ts';
import { refusalAt } from '../refusal.ts';
import { decodeBytes } from './encoding.ts';
import { RowsAhead } from './rows-ahead.ts';

const LF = 10;
const CR = 13;
const HEAD_BYTES = 2 ** 16;

/** Given a line as a span of bytes. Returns false to stop; the line is then left for the next reader. */
export type LineVisitor = (bytes: Buffer, start: number, end: number) => boolean;

/** Takes as many whole lines from `start` as it can, adds them to `Lines.number`, and returns where it stopped. */
export type BulkReader = (bytes: Buffer, start: number, terminator: number) => number;

/** The lines of a text that arrives in chunks. Memory does not grow with the text. */
export class Lines {
  readonly path: string;
  /** The number of the line that is being visited, or was last taken. */
  number = 0;
  readonly #chunks: AsyncIterator<Buffer> | Iterator<Buffer>;
  #store = Buffer.alloc(0);
  #bytes = this.#store;
  #at = 0;
  #ended = false;
  #terminator = LF;

  constructor(path: string, chunks: AsyncIterator<Buffer> | Iterator<Buffer>) {
    this.path = path;
    this.#chunks = chunks;
  }

  /** What another thread has parsed already, if these chunks come that way. */
  get ahead(): RowsAhead | undefined {
    return this.#chunks instanceof RowsAhead ? this.#chunks : undefined;
  }

  /** The start of the text, with LF line ends, by which a format is recognised. Call it first. */
  async head(): Promise<string> {
    while (!this.#ended && this.#bytes.length < HEAD_BYTES) await this.#refill();
    if (this.#bytes.toString('latin1', 0, 3) === '\xef\xbb\xbf') this.#at = 3;
    const head = this.#bytes.subarray(this.#at, HEAD_BYTES);
    if (!head.subarray(0, -1).includes(LF) && head.subarray(0, -3).includes(CR)) this.#terminator = CR;
    return head.toString('utf8').replace(/\r\r\n|\r\n?/g, '\n');
  }

  async #refill(): Promise<void> {
    const { done, value } = await this.#chunks.next();
    this.#ended = done === true;
    if (done) return;
    const rest = this.#bytes.subarray(this.#at);
    const length = rest.length + value.length;
    if (length > this.#store.length) this.#store = Buffer.allocUnsafe(2 * length);
    rest.copy(this.#store);
    value.copy(this.#store, rest.length);
    this.#bytes = this.#store.subarray(0, length);
    this.#at = 0;
  }

  /** Visits the whole lines in memory. Returns whether the visitor stopped. */
  #scan(visit: LineVisitor, bulk?: BulkReader): boolean {
    const bytes = this.#bytes;
    const terminator = this.#terminator;
    while (this.#at < bytes.length) {
      if (bulk && bytes[this.#at] !== terminator) this.#at = bulk(bytes, this.#at, terminator);
      const start = this.#at;
      if (start === bytes.length) break;
      let stop = bytes[start] === terminator ? start : Uint8Array.prototype.indexOf.call(bytes, terminator, start);
      if ((stop < 0 ? bytes.length : stop) - start > FILE_LIMITS.lineBytes) {
        const cause = `the line is longer than the limit of ${formatCount(FILE_LIMITS.lineBytes)} bytes`;
        throw this.refusal(cause, this.number + 1);
      }
      if (stop < 0 && !this.#ended) return false;
      if (stop < 0) stop = bytes.length;
      let end = stop;
      // 0x1a is the end-of-file mark of DOS.
      while (end > start && (bytes[end - 1] === CR || bytes[end - 1] === 0x1a || bytes[end - 1] === LF)) end--;
      this.number++;
      if (!visit(bytes, start, end)) {
        this.number--;
        return true;
      }
      this.#at = stop + 1;
    }
    return false;
  }

  /** Visits lines until the visitor stops (true) or the text ends (false). It sees none that `bulk` takes. */
  async each(visit: LineVisitor, bulk?: BulkReader): Promise<boolean> {
    while (!this.#scan(visit, bulk)) {
      if (this.#ended) return false;
      await this.#refill();
    }
    return true;
  }

  /** Passes over lines until one is `wanted`, and gives it without taking it. */
  async seek(wanted: (line: string) => boolean): Promise<string | undefined> {
    let line = '';
    const found = await this.each((bytes, start, end) => {
      line = lineText(bytes, start, end);
      return !wanted(line);
    });
    return found ? line : undefined;
  }

  /** Takes the next line, blank or not. */
  async next(): Promise<string | undefined> {
    let line: string | undefined;
    await this.each((bytes, start, end) => {
      if (line !== undefined) return false;
      line = lineText(bytes, start, end);
      return true;
    });
    return line;
  }

  /** The next line that is not blank, without taking it. */
  peekFilled(): Promise<string | undefined> {
    return this.seek((line) => line.trim() !== '');
  }

  /** Takes the next line that is not blank; `what` names it should the file end first. */
  async nextFilled(what: string): Promise<string> {
    if ((await this.peekFilled()) === undefined) throw this.refusal(`the file ends before ${what}`);
    return (await this.next()) ?? '';
  }

  refusal(cause: string, line: number = this.number): InputError {
    return refusalAt(this.path, line, cause);
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}

export function lineText(bytes: Buffer, start: number, end: number): string {
  return start === end ? '' : decodeBytes(bytes.subarray(start, end));
}
