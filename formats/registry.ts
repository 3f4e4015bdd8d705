import { InputError } from '../core/errors.ts';
import { format as fieldTable, resemblesTable } from './field-table.ts';
import type { Format } from './format.ts';

interface Entry {
  /** The ending of the files that are written in this format. */
  readonly ending?: string;
  load(): Promise<{ format: Format }>;
}

/** In the order in which they are tried: those with a signature, the field table, and those that are bare numbers. */
const ENTRIES: readonly Entry[] = [
  { load: () => import('./mvg-trx.ts') },
  { load: () => import('./mvg-satenv.ts') },
  { load: () => import('./emquest-csv.ts') },
  { load: () => import('./nec-output.ts') },
  { load: () => import('./nsi-text.ts') },
  { load: () => import('./cst-text.ts') },
  { ending: 'ffs', load: () => import('./cst-ffs.ts') },
  { ending: 'efe', load: () => import('./feko-efe.ts') },
  { ending: 'ffe', load: () => import('./feko-ffe.ts') },
  { ending: 'csv', load: async () => ({ format: fieldTable }) },
  { ending: 'sph', load: () => import('./ticra-sph.ts') },
  { ending: 'cut', load: () => import('./ticra-cut.ts') },
  { ending: 'ffd', load: () => import('./hfss-ffd.ts') },
];

/** The format of a file that starts with `head`. A table as it is written here loads no other format. */
export async function recognise(head: string): Promise<Format | undefined> {
  if (/^(?:\w+,)*theta_deg,phi_deg,/m.test(head)) return fieldTable;
  const modules = await Promise.all(ENTRIES.map(({ load }) => load()));
  const found = modules.find(({ format }) => format.recognises(head));
  return found?.format ?? (resemblesTable(head) ? fieldTable : undefined);
}

/** The format that a file's name asks for. Any of them may be gzipped. */
export function entryFor(path: string): Entry {
  const ending = /\.(\w+?)(?:\.gz)?$/i.exec(path)?.[1].toLowerCase();
  const isStream = path === '/dev/stdout' || path === '/dev/null';
  const entry = ENTRIES.find((known) => known.ending && known.ending === (isStream ? 'csv' : ending));
  if (entry) return entry;
  const endings = ENTRIES.flatMap((known) => (known.ending ? `.${known.ending}` : [])).sort();
  throw new InputError(`${path}: the name must end in the format to write: ${endings.join(', ')}, each also with .gz`);
}
