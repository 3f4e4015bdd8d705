import { sampleCount } from '../core/fields/grid.ts';
import type { MeasuredField } from '../core/fields/scattered.ts';
import { NoGridError } from './canonical/refusals.ts';
import { isSampled } from './canonical/samples.ts';
import { repeatsAgree, scatter } from './canonical/scatter.ts';
import type { Block, Warn } from './format.ts';
import type { ReadOptions } from './options.ts';
import { requireNearField } from './read.ts';
import { fieldOf, missing, normalise, openSource, type Source } from './source.ts';

/** A block of a near field: on its grid where the samples fill one, else each where it was taken. */
export async function scanOf(source: Source, block: Block): Promise<MeasuredField> {
  const { path, warn, options } = source;
  const { frequencyHz, radiusM, port, metadata, content: samples } = block;
  if (!isSampled(samples) || block.kind !== 'near-field') return requireNearField(await fieldOf(source, block), path);
  // What is said of a grid holds only if there is one.
  const doubts: Parameters<Warn>[] = [];
  const field = await fieldOf({ ...source, warn: (...doubt) => doubts.push(doubt) }, block).catch((error: unknown) => {
    if (!(error instanceof NoGridError && repeatsAgree(samples))) throw error;
    if (error.doubt) warn('missing-samples', error.doubt);
    return undefined;
  });
  const isCropped = doubts.some(([code]) => code === 'uneven-cuts');
  if (field && !(isCropped && sampleCount(field.grid) < 0.9 * samples.count)) {
    for (const doubt of doubts) warn(...doubt);
    return requireNearField(field, path);
  }
  if (frequencyHz === undefined) throw missing(path, 'frequency');
  if (radiusM === undefined) throw missing(path, 'radius');
  const scattered = scatter(samples, warn, options.negativeTheta);
  normalise(source, block, scattered.values);
  return {
    kind: 'near-field',
    frequencyHz,
    radiusM,
    ...(port !== undefined && { port }),
    ...(metadata && { metadata }),
    ...scattered,
  };
}

/** Reads what a range measured, on a grid or not: one scan for each frequency and port. */
export async function readScans(path: string, options: ReadOptions = {}): Promise<MeasuredField[]> {
  const source = await openSource(path, { ...options, kind: options.kind ?? 'near-field' });
  const scans: MeasuredField[] = [];
  for (const block of source.blocks) scans.push(await scanOf(source, block));
  return scans;
}
