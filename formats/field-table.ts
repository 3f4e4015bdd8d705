import type { Format } from './format.ts';
import { roleOf } from './table/columns.ts';
import { columnNames } from './table/header.ts';
import { readTable } from './table/read.ts';
import { writeTable } from './table/write.ts';

const knownNames = (line: string): number => columnNames(line)?.names.filter(roleOf).length ?? 0;

/** Whether a text that no format claims was meant as a table, whose reader can then say what is wrong with it. */
export function resemblesTable(head: string): boolean {
  return (
    /^[^\w\n]{0,9}(?:kind\W{1,9}(?:near|far)|frequency_hz)|theta_deg|etheta_re/im.test(head) ||
    head.split('\n').some(knownNames)
  );
}

/** Our own CSV table, as it is written here or as people and spreadsheets save it. */
export const format: Format = {
  name: 'field-table',
  recognises: (head) => head.split('\n').some((line) => knownNames(line) >= 6),
  read: readTable,
  write: writeTable,
};
