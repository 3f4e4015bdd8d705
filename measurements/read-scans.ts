import { basename } from 'node:path';
import { InputError } from '../core/errors.ts';
import type { NearField } from '../core/fields/field.ts';
import { formatFrequency } from '../core/units.ts';
import { type ReadOptions, readNearFields } from '../formats/read.ts';

/** A scan, and the file that it came from. */
export interface ScanFromFile {
  readonly path: string;
  readonly near: NearField;
}

const stem = (path: string): string => basename(path).replace(/\.\w{1,4}(\.gz)?$/i, '');

/**
 * The scans of one or more files. Of several files, one that names no port is an antenna of its own, named after it;
 * their scans come in the order of frequency, so that all antennas at one frequency share a plan and a body.
 */
export async function readMeasurement(paths: readonly string[], options?: ReadOptions): Promise<ScanFromFile[]> {
  if (paths.length === 0) throw new InputError('there is no near field to transform');
  const scans: ScanFromFile[] = [];
  for (const path of paths) {
    const ownName = paths.some((other) => other !== path && stem(other) === stem(path)) ? path : stem(path);
    for (const near of await readNearFields(path, options)) {
      scans.push({
        path,
        near: paths.length > 1 ? { ...near, port: near.port ?? near.metadata?.port ?? ownName } : near,
      });
    }
  }
  if (paths.length === 1) return scans;
  const sources = new Map<string, string>();
  for (const { path, near } of scans) {
    const key = `${near.frequencyHz} ${near.port}`;
    if (sources.has(key)) {
      throw new InputError(
        `${path}: the port ${near.port} at ${formatFrequency(near.frequencyHz)} is in ${sources.get(key)} already; give each antenna its own name`,
      );
    }
    sources.set(key, path);
  }
  return scans.sort((a, b) => a.near.frequencyHz - b.near.frequencyHz);
}
