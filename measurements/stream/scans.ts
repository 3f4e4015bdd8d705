import { basename } from 'node:path';
import { InputError } from '../../core/errors.ts';
import type { MeasuredField } from '../../core/fields/scattered.ts';
import { formatFrequency } from '../../core/units.ts';
import type { ReadOptions } from '../../formats/read.ts';
import { scanOf } from '../../formats/scans.ts';
import { missing, openSource } from '../../formats/source.ts';
import type { Spool } from '../../formats/spool.ts';
import type { ScanHead } from '../figures/options.ts';

/** One frequency and port of a file. Its samples are laid out only when they are read. */
export interface ListedScan {
  readonly path: string;
  readonly head: ScanHead;
  read(): Promise<MeasuredField>;
}

const stem = (path: string): string => basename(path).replace(/\.\w{1,4}(\.gz)?$/i, '');

async function listFile(path: string, options: ReadOptions, spool?: Spool, ownPort?: string): Promise<ListedScan[]> {
  const source = await openSource(path, { ...options, kind: options.kind ?? 'near-field' }, spool);
  return source.blocks.map((block) => {
    const { kind, frequencyHz, radiusM, metadata } = block;
    if (kind !== 'near-field') throw new InputError(`${path}: it holds a far field, and a near field is needed`);
    if (frequencyHz === undefined) throw missing(path, 'frequency');
    if (radiusM === undefined) throw missing(path, 'radius');
    const port = block.port ?? (ownPort && (metadata?.port ?? ownPort));
    const read = (): Promise<MeasuredField> => scanOf(source, { ...block, port });
    return { path, head: { frequencyHz, radiusM, port, metadata }, read };
  });
}

/**
 * The scans of one or more files. Of several files, one that names no port is an antenna of its own, named after it;
 * their scans come in the order of frequency.
 */
export async function listScans(paths: readonly string[], options: ReadOptions, spool?: Spool): Promise<ListedScan[]> {
  if (paths.length === 0) throw new InputError('there is no near field to transform');
  if (paths.length === 1) return listFile(paths[0], options, spool);
  const scans: ListedScan[] = [];
  for (const path of paths) {
    const ownName = paths.some((other) => other !== path && stem(other) === stem(path)) ? path : stem(path);
    scans.push(...(await listFile(path, options, spool, ownName)));
  }
  const sources = new Map<string, string>();
  for (const { path, head } of scans) {
    const key = `${head.frequencyHz} ${head.port}`;
    if (sources.has(key)) {
      throw new InputError(
        `${path}: the port ${head.port} at ${formatFrequency(head.frequencyHz)} is in ${sources.get(key)} already; give each antenna its own name`,
      );
    }
    sources.set(key, path);
  }
  return scans.sort((a, b) => a.head.frequencyHz - b.head.frequencyHz);
}
