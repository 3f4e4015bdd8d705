import { InputError, type Warning, within } from '../core/errors.ts';
import { type Field, SAMPLE_COLUMNS } from '../core/fields/field.ts';
import { sampleCount } from '../core/fields/grid.ts';
import type { ScatteredNearField } from '../core/fields/scattered.ts';
import { checkOutput, writeAtomically } from './output.ts';
import { entryFor } from './registry.ts';

/** Refuses, before long work, a name that asks for no known format, cannot be written or is one of `inputs`. */
export function checkFieldOutput(path: string, inputs: readonly string[] = []): void {
  checkOutput(path, inputs);
  entryFor(path);
}

type Writable = Field | ScatteredNearField;

function checkFields(fields: readonly Writable[]): void {
  if (fields.length === 0) throw new InputError('there is no field to write');
  if (fields.some(({ kind }) => kind !== fields[0].kind))
    throw new InputError('near and far fields cannot share a file');
  for (const field of fields) {
    const { values } = field;
    const samples = 'grid' in field ? sampleCount(field.grid) : field.thetaDeg.length;
    // A null has no gain at all, which is −∞ dBi.
    const columns =
      'grid' in field
        ? [field.error95, field.total95, field.gainDbi?.map((db) => Math.max(db, -1))]
        : [field.thetaDeg, field.phiDeg, field.radiiM];
    const others = columns.filter((numbers) => numbers !== undefined);
    if (samples === 0 || values.length !== 4 * samples || others.some(({ length }) => length !== samples)) {
      throw new InputError(`a field has ${values.length} numbers for ${samples} directions, and needs four for each`);
    }
    for (const numbers of [values, ...others]) {
      let zero = 0;
      for (let at = 0; at < numbers.length; at++) zero += 0 * numbers[at];
      if (zero !== 0) throw new InputError('a field holds a value that is not a finite number');
    }
  }
}

/** Writes chunks whole or not at all, gzipped if the name ends in .gz. */
export async function writeChunks(path: string, chunks: Iterable<Uint8Array>): Promise<void> {
  function* named(): Generator<Uint8Array> {
    const iterator = chunks[Symbol.iterator]();
    for (let next = within(path, () => iterator.next()); !next.done; next = within(path, () => iterator.next())) {
      yield next.value;
    }
  }
  if (!/\.gz$/i.test(path)) return writeAtomically(path, named());
  checkOutput(path);
  const [{ createGzip }, { Readable, pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  // Digits hardly repeat, so a longer search for matches takes several times as long and saves a few per cent.
  const packer = createGzip({ level: 1, chunkSize: 2 ** 18 });
  // A failure anywhere in the pipeline surfaces where it is read.
  const packed = pipeline(Readable.from(named(), { highWaterMark: 4 }), packer, () => {});
  return writeAtomically(path, packed);
}

/**
 * Writes fields in the format that the name's ending asks for: .csv, .sph, .cut, .ffe, .efe, .ffs or .ffd, each also
 * with .gz. Returns what had to be filled in or left out.
 */
export async function writeFields(path: string, fields: Writable | readonly Writable[]): Promise<Warning[]> {
  const all = [fields].flat();
  const { format } = await entryFor(path).load();
  within(path, () => checkFields(all));
  const warnings = new Map<string, Warning>();
  const warn = (code: string, message: string): void => {
    warnings.set(message, { code, message: `${path}: ${message}` });
  };
  if (format.name === 'field-table') {
    await writeChunks(path, (await import('./table/write.ts')).writeTable(all, warn));
    return [...warnings.values()];
  }
  const gridded = all.filter((field) => 'grid' in field);
  if (gridded.length < all.length)
    throw new InputError(`${path}: this format needs a grid, and the samples fill none; write a .csv table`);
  for (const name of [...SAMPLE_COLUMNS, 'port'] as const) {
    if (!gridded.some((field) => field[name])) continue;
    const column = name === 'gainDbi' ? 'gain_dbi' : name;
    warn(`${column.replace('_dbi', '')}-dropped`, `this format has no place for ${column}; a .csv table keeps it`);
  }
  if (gridded.some(({ metadata }) => metadata?.level)) {
    warn('relative-levels', 'the levels are not calibrated, but this format has other programs take them for volts');
  }
  await writeChunks(path, format.write?.(gridded, warn) ?? []);
  return [...warnings.values()];
}
