// The thread that parses the rows of a long table ahead of its reader.
import { parentPort } from 'node:worker_threads';
import { loadText, parsePlain } from './plain-rows.ts';
import type { ParsedRows, RowsRequest } from './rows-ahead.ts';

parentPort?.on('message', ({ form, chunk }: RowsRequest) => {
  const start = chunk.indexOf(form.terminator) + 1;
  const batches: Float64Array<ArrayBuffer>[] = [];
  loadText(chunk);
  const end = parsePlain(form, start, chunk.length, (cells) => batches.push(cells.slice()));
  parentPort?.postMessage(
    { start, end, batches } satisfies ParsedRows,
    batches.map(({ buffer }) => buffer),
  );
});
