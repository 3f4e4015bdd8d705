import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { resolveGround } from '../core/grounds/materials.ts';
import { compare } from '../core/metrics/enl.ts';
import { readFarFields } from '../formats/read.ts';
import { solveFullWave } from '../fullwave/solve.ts';
import type { Measurement } from './measurement.ts';

const VAN = '../../shared/vehicles/van-220-roof-monopole';

/** The wire solver against the tables that nec2c made of a van of 1,283 segments. */
export async function measure(): Promise<Measurement[]> {
  const file = (name: string): string => fileURLToPath(new URL(`${VAN}/${name}`, import.meta.url));
  if (!existsSync(file('')))
    return [{ name: 'wire van', value: Number.NaN, unit: 'dB', note: '../shared is not there' }];
  const names = ['free', 'pec', 'asphalt', 'soil'];
  const tables = await Promise.all(names.map(async (name) => (await readFarFields(file(`far-${name}.csv.gz`)))[0]));
  const frequencyHz = tables[0].frequencyHz ?? 0;
  const grounds = names.slice(1).map((name) => resolveGround(name, frequencyHz));
  const grid = { thetaDeg: [90], phiDeg: [0] };
  const { free, overGround } = await solveFullWave(
    { deck: file('asphalt.nec.gz') },
    { frequencyHz, grounds, grid, solver: { cacheDir: false } },
  );
  return names.map((name, i) => ({
    name: `wire van against nec2c's table: ${name}`,
    value: compare(tables[i], overGround.get(name) ?? free, [0, 90]).enlComplexDb,
    unit: 'dB',
    ...(i < 2 ? { target: { atMost: -60 } } : { note: "the table has nec2c's wrong ground wave" }),
  }));
}
