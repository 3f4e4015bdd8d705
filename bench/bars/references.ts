// The full-wave vehicles of the reference folder. They come from other solvers, and never enter a fit.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Box } from '../../core/fields/box.ts';
import { patternIntegral } from '../../core/metrics/directivity.ts';
import { readFarFields, readNearFields } from '../../formats/read.ts';
import type { Truth } from './fleet.ts';

const FOLDER = fileURLToPath(new URL('../../../shared/vehicles/', import.meta.url));

const SALOON: Readonly<Record<number, Box>> = {
  100: [-2.41, 2.41, -0.91, 0.91, -0.23, 1.71],
  220: [-2.3, 2.3, -0.91, 0.91, -0.23, 1.34],
  600: [-2.24, 2.24, -0.91, 0.91, -0.23, 1.14],
};

async function readTruth(name: string, box: Box, body?: string): Promise<Truth> {
  const path = (table: string): string => `${FOLDER}${name}/${table}.csv.gz`;
  const far = async (table: string) => (await readFarFields(path(`far-${table}`)))[0];
  const near = async (table: string) => (await readNearFields(path(`near-${table}`)))[0];
  return {
    name,
    body,
    box,
    overAbsorber: await near('absorber'),
    overMetal: await near('pec'),
    power: patternIntegral(await far('free')) ?? Number.NaN,
    far: { asphalt: await far('asphalt'), soil: await far('soil'), pec: await far('pec') },
  };
}

/** The sheet-metal saloon and the two wire grids; none where the folder is absent. */
export async function referenceTruths(): Promise<{ saloon: Truth[]; wireGrids: Truth[] }> {
  if (!existsSync(FOLDER)) return { saloon: [], wireGrids: [] };
  const saloon = Object.entries(SALOON).flatMap(([megahertz, box]) =>
    ['bumper', 'roof'].map((antenna) => readTruth(`saloon/${megahertz}-${antenna}`, box, `${FOLDER}saloon/body.stl`)),
  );
  const wireGrids = [
    readTruth('sedan-600-bumper-ifa', [-2.25, 2.25, -0.9, 0.9, -0.2, 1]),
    readTruth('van-220-roof-monopole', [-2.2, 2, -1, 1.1, 0, 1.5]),
  ];
  return { saloon: await Promise.all(saloon), wireGrids: await Promise.all(wireGrids) };
}
