// What a scan that fills no grid costs in time and memory, as a whole `roadfield transform` with nothing stored.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { emulateScan } from '../emulator/near-field.ts';
import type { Sampling } from '../emulator/sampling.ts';
import { dipoleCloud } from '../emulator/sources/cloud.ts';
import { writeFields } from '../formats/write.ts';
import { CAR, WHEELS_Z } from './car.ts';
import { COMMAND, type Measurement, type ProcessCost, runNode } from './measurement.ts';

export const slow = true;

/** As many as the default grid has. */
const SAMPLES = 111 * 360;
const SAMPLINGS: Record<string, Sampling> = {
  tidy: {},
  ragged: { missing: 0.02, missingCuts: [40], phiJitter: 0.15 },
  spiral: { spiral: SAMPLES },
  tenfold: { spiral: 10 * SAMPLES },
};

export async function measure(): Promise<Measurement[]> {
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    const range = { sources: dipoleCloud(CAR, 12), frequencyHz: 600e6, impairments: { noise: -60 } };
    for (const [name, sampling] of Object.entries(SAMPLINGS)) {
      await writeFields(join(folder, `${name}.csv`), [emulateScan({ ...range, sampling })]);
    }
    const road = [
      `--vehicle-box=${CAR}`,
      '--ground=asphalt',
      `--wheels-z=${WHEELS_Z}`,
      '--out=far.csv',
      '--out-step=1',
    ];
    return ['cylinder', 'auto'].flatMap((hull) => {
      const costOf = (name: string): ProcessCost => {
        const env = { ROADFIELD_CACHE: mkdtempSync(join(folder, 'store-')), NODE_EXTRA_CA_CERTS: undefined };
        return runNode([COMMAND, 'transform', `${name}.csv`, ...road, `--hull=${hull}`], { cwd: folder, env });
      };
      const [tidy, ragged, spiral, tenfold] = Object.keys(SAMPLINGS).map(costOf);
      const ratio = (name: string, cost: ProcessCost, base: ProcessCost, atMost: number): Measurement => ({
        name,
        value: cost.cpuMs / base.cpuMs,
        unit: '×',
        target: { atMost },
        note: `${(cost.cpuMs / 1000).toFixed(1)} s of CPU against ${(base.cpuMs / 1000).toFixed(1)}`,
      });
      const peakMb = Math.max(ragged.peakMb, spiral.peakMb, tenfold.peakMb);
      return [
        ratio(`hull ${hull}, 600 MHz: holes and logged φ, over the tidy scan`, ragged, tidy, 5),
        ratio('a spiral, over the tidy scan', spiral, tidy, 5),
        ratio('a spiral of ten times the samples, over that spiral', tenfold, spiral, 15),
        { name: 'the most memory of the three', value: peakMb, unit: 'MB', target: { atMost: 2000 } },
      ];
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
