// Gain, efficiency and correlation as `transformFile` gives them, against truths that share nothing with it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { correlations, substitutions } from './figures/dipoles.ts';
import { saloon, saloonOnGrounds } from './figures/saloon.ts';
import type { Measurement } from './measurement.ts';

export const slow = true;

export async function measure(): Promise<Measurement[]> {
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    const file = join(folder, 'near.csv');
    return [
      ...(await saloon(file)),
      ...(await saloonOnGrounds()),
      ...(await substitutions()),
      ...(await correlations(file)),
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
