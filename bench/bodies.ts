// The saloon from its tidy STL and from untidy exports of it: what meshing costs and keeps, and how the correction fares.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { resolveGround } from '../core/grounds/materials.ts';
import { compare } from '../core/metrics/enl.ts';
import { reconstruct } from '../core/truncation/reconstruct.ts';
import { readFarFields, readNearFields } from '../formats/read.ts';
import { readDrawing } from '../fullwave/bodies/files/read.ts';
import { loadSurface } from '../fullwave/bodies/load.ts';
import { unknownCount } from '../fullwave/bodies/mesh.ts';
import { weld } from '../fullwave/bodies/meshing/weld.ts';
import { correctCoupling } from '../fullwave/coupling/correct.ts';
import type { BodyModelSpec } from '../fullwave/specs.ts';
import { dataPath } from '../scenarios/load/builtins.ts';
import { CAD_AXES, farthest, inCadAxes, type Untidiness, untidy } from '../test/fullwave/bodies/untidy.ts';
import { binaryStl } from '../test/fullwave/shapes.ts';
import type { Measurement } from './measurement.ts';

export const slow = true;

const EXPORTS: Record<string, Untidiness | undefined> = {
  tidy: undefined,
  'loose panels, 4 mm off': { triangles: 500, gapM: 0.004, thicknessM: 0 },
  '20,000 triangles, skins 25 mm apart': { triangles: 20_000, gapM: 0.003, thicknessM: 0.025 },
  '500,000 triangles, skins 2 mm apart': { triangles: 500_000 },
};

export async function measure(): Promise<Measurement[]> {
  const tidy = dataPath('saloon/body.stl.gz');
  const drawn = weld(readDrawing(tidy, []).mesh);
  const [near] = await readNearFields(dataPath('saloon/near-absorber.csv.gz'));
  const [truth] = await readFarFields(dataPath('saloon/far-asphalt.csv.gz'));
  const { frequencyHz } = near;
  const [wheelsZ, ground] = [-0.4, resolveGround('asphalt', frequencyHz)];
  const reconstruction = reconstruct(near, { vehicleBox: [-2.3, 2.3, -0.91, 0.91, -0.23, 1.34], wheelsZ });
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  const rows: Measurement[] = [];
  try {
    let tidyDb = Number.NaN;
    for (const [name, untidiness] of Object.entries(EXPORTS)) {
      const body: BodyModelSpec = untidiness ? { file: join(folder, 'body.stl'), ...CAD_AXES } : { file: tidy };
      if (untidiness) writeFileSync(join(folder, 'body.stl'), binaryStl(inCadAxes(untidy(drawn, untidiness))));
      const before = process.cpuUsage();
      const { mesh } = loadSurface(body, { frequencyHz }).model;
      const meshingS = process.cpuUsage(before).user / 1e6;
      const { pattern } = await correctCoupling(near, reconstruction, { body, ground, wheelsZ, grid: truth.grid });
      const { enlDb } = compare(truth, pattern);
      if (!untidiness) tidyDb = enlDb;
      const offMm = 1e3 * Math.max(farthest(mesh, drawn), farthest(drawn, mesh));
      const note = `${unknownCount(mesh)} unknowns, within ${offMm.toFixed(0)} mm, meshed in ${meshingS.toFixed(1)} s of CPU`;
      rows.push({
        name: `ENL, ${name}`,
        value: enlDb,
        unit: 'dB',
        target: { atMost: untidiness ? tidyDb + 6 : -50 },
        note,
      });
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return rows;
}
