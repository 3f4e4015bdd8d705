import { InputError, type Warning, within } from '../core/errors.ts';
import { type Field, SAMPLE_COLUMNS } from '../core/fields/field.ts';
import { sampleCount } from '../core/fields/grid.ts';
import type { ScatteredNearField } from '../core/fields/scattered.ts';
import type { Format, Warn } from './format.ts';
import { checkOutput, writeAtomically } from './output.ts';
import { entryFor } from './registry.ts';
import { writeTable } from './table/write.ts';

/** Refuses, before long work, a name that asks for no known format, cannot be written or is one of `inputs`. */
export function checkFieldOutput(path: string, inputs: readonly string[] = []): void {
  checkOutput(path, inputs);
  entryFor(path);
}

type Writable = Field | ScatteredNearField;

function areFinite(numbers: Float64Array): boolean {
  for (let at = 0; at < numbers.length; at++) if (numbers[at] - numbers[at] !== 0) return false;
  return true;
}

export function checkFields(fields: readonly Writable[]): void {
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
    if (![values, ...others].every(areFinite))
      throw new InputError('a field holds a value that is not a finite number');
  }
}

/** Writes chunks whole or not at all, gzipped if the name ends in .gz. */
export async function writeChunks(
  path: string,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<void> {
  async function* named(): AsyncGenerator<Uint8Array> {
    try {
      yield* chunks;
    } catch (error) {
      within(path, () => {
        throw error;
      });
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

/** Gives `job` a way to warn about a file, and returns each different warning once. */
export async function warningsOf(path: string, job: (warn: Warn) => Promise<void>): Promise<Warning[]> {
  const warnings = new Map<string, Warning>();
  await job((code, message) => warnings.set(message, { code, message: `${path}: ${message}` }));
  return [...warnings.values()];
}

async function writeAs(format: Format, path: string, all: readonly Writable[], warn: Warn): Promise<void> {
  within(path, () => checkFields(all));
  if (format.name === 'field-table') return writeChunks(path, writeTable(all, warn));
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
}

/**
 * Writes fields in the format that the name's ending asks for: .csv, .sph, .cut, .ffe, .efe, .ffs or .ffd, each also
 * with .gz. Returns what had to be filled in or left out.
 */
export async function writeFields(path: string, fields: Writable | readonly Writable[]): Promise<Warning[]> {
  const { format } = await entryFor(path).load();
  return warningsOf(path, (warn) => writeAs(format, path, [fields].flat(), warn));
}
