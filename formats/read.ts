import { InputError, within } from '../core/errors.ts';
import type { FarField, Field, NearField } from '../core/fields/field.ts';
import type { SphericalWaves } from '../core/waves/expansion.ts';
import type { ReadOptions } from './options.ts';
import { fieldOf, fieldsOf, missing, openSource, type Source, wavesOf } from './source.ts';

export type { ReadOptions };

/** Reads a file of any known format, recognised by its content: one field for each frequency or block, at least one. */
export async function readFields(path: string, options: ReadOptions = {}): Promise<Field[]> {
  return fieldsOf(await openSource(path, options));
}

/** The field, if its frequency is known; else an error that names the file and the flag. */
export function requireFrequency<T extends Field>(field: T, path: string): T & { readonly frequencyHz: number } {
  if (field.frequencyHz === undefined) throw missing(path, 'frequency');
  return field as T & { frequencyHz: number };
}

/** The field, if it is a near field of known frequency and radius. */
export function requireNearField(field: Field, path: string): NearField {
  if (field.kind !== 'near-field') throw new InputError(`${path}: it holds a far field, and a near field is needed`);
  requireFrequency(field, path);
  if (field.radiusM === undefined) throw missing(path, 'radius');
  return field as NearField;
}

/** As `readFields`, for a job that needs near fields with their frequency and radius. */
export async function readNearFields(path: string, options: ReadOptions = {}): Promise<NearField[]> {
  return (await readFields(path, { kind: 'near-field', ...options })).map((field) => requireNearField(field, path));
}

/** As `readFields`, for a job that needs far fields. */
export async function readFarFields(path: string, options: ReadOptions = {}): Promise<FarField[]> {
  return (await fieldsOf(await openSource(path, options, undefined, 'far-field'))) as FarField[];
}

/** Reads two files that are to be compared. Spherical waves are sampled in the directions of the other file. */
export async function readPair(first: string, second: string, options: ReadOptions = {}): Promise<[Field[], Field[]]> {
  const sources = [await openSource(first, options), await openSource(second, options)];
  const hasWaves = ({ blocks }: Source): boolean => 'order' in blocks[0].content;
  const lead = hasWaves(sources[0]) && !hasWaves(sources[1]) ? 1 : 0;
  const leading = await fieldsOf(sources[lead]);
  const other = await fieldsOf({ ...sources[1 - lead], options: { ...options, grid: leading[0].grid } });
  return lead === 0 ? [leading, other] : [other, leading];
}

/** The spherical waves of each block: those that a .sph file holds, or the expansion of a field on a full sphere. */
export async function readWaves(path: string, options: ReadOptions = {}): Promise<SphericalWaves[]> {
  const source = await openSource(path, options);
  const all: SphericalWaves[] = [];
  for (const block of source.blocks) {
    const stored = await wavesOf(source, block);
    if (stored) all.push(stored);
    else {
      const field = await fieldOf(source, block);
      if (field.kind === 'near-field') requireNearField(field, path);
      const { expandField } = await import('./sph/sampling.ts');
      all.push(within(path, () => expandField(field, source.warn)));
    }
  }
  return all;
}
