import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatFrequency } from '../core/units.ts';
import type { ResultRow } from '../results/outcome.ts';
import { CAR } from './car.ts';
import { COMMAND, type Measurement, runNode } from './measurement.ts';

export const slow = true;

/** The top of the band at 0.5°: `roadfield validate` on twelve dipoles, as a whole process. */
export function measure(): Measurement[] {
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    return [4e9, 6e9].flatMap((frequency) => {
      const sources = [{ type: 'dipole-cloud', box: CAR, count: 12, seed: 1 }];
      const scenario = {
        frequency,
        range: { step: 0.5 },
        vehicle: { box: CAR },
        sources,
        grounds: ['asphalt'],
        methods: ['eqc'],
      };
      writeFileSync(join(folder, 'top.json'), JSON.stringify(scenario));
      const args = [COMMAND, 'validate', 'top.json', '--out', '.', '--no-pdf'];
      const { wallMs, peakMb } = runNode(args, { cwd: folder, statuses: [0, 1] });
      const [row]: ResultRow[] = JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8')).results;
      const name = `12 dipoles at ${formatFrequency(frequency)}, 0.5°`;
      return [
        { name: `${name}: ENL`, value: row.enlDb, unit: 'dB' },
        { name: `${name}: error95 holds`, value: 100 * (row.errorBars?.coverage ?? Number.NaN), unit: '%' },
        { name: `${name}: time`, value: wallMs / 1000, unit: 's', target: { atMost: 180 } },
        { name: `${name}: memory`, value: peakMb, unit: 'MB', target: { atMost: 4096 } },
      ];
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
