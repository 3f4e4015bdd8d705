import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { writeAtomically } from '../formats/output.ts';

/** Beyond this the results that have gone unused for longest are dropped. */
const CACHE_BYTES = 1e9;
const ENTRY = /^[0-9a-f]{64}\.f64\.gz$/;

/** Undefined when results are not to be kept. */
export function cacheFolder(setting?: string | false): string | undefined {
  const chosen = setting ?? (process.env.ROADFIELD_CACHE || undefined);
  if (chosen === false || chosen === 'off') return undefined;
  return join(chosen ?? join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'roadfield'), 'nec2c');
}

/** A damaged entry fails its checksum, and counts as missing. */
export function readCached(folder: string, sha256: string): Float64Array | undefined {
  const path = join(folder, `${sha256}.f64.gz`);
  try {
    const numbers = new Float64Array(new Uint8Array(gunzipSync(fs.readFileSync(path))).buffer);
    fs.utimes(path, new Date(), new Date(), () => {});
    return numbers.length > 0 ? numbers : undefined;
  } catch {
    return undefined;
  }
}

export async function writeCached(
  folder: string,
  sha256: string,
  numbers: Float64Array,
  limitBytes = CACHE_BYTES,
): Promise<void> {
  fs.mkdirSync(folder, { recursive: true });
  await writeAtomically(join(folder, `${sha256}.f64.gz`), gzipSync(numbers, { level: 1 }));
  const entries = fs
    .readdirSync(folder)
    .filter((name) => ENTRY.test(name))
    .map((name) => ({ name, stats: fs.statSync(join(folder, name), { throwIfNoEntry: false }) }))
    .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0));
  let bytes = 0;
  for (const { name, stats } of entries) {
    bytes += stats?.size ?? 0;
    if (bytes > limitBytes && !name.startsWith(sha256)) fs.rmSync(join(folder, name), { force: true });
  }
}
