import type { Format } from './format.ts';
import { columnNames } from './table/header.ts';
import { readTable } from './table/read.ts';
import { writeTable } from './table/write.ts';

/** Our own CSV table, as it is written here or as people and spreadsheets save it. */
export const format: Format = {
  name: 'field-table',
  recognises: (head) =>
    /^\W*(?:kind\W+(?:near|far)|frequency_hz)|theta_deg|etheta_re/im.test(head) || head.split('\n').some(columnNames),
  read: readTable,
  write: writeTable,
};
