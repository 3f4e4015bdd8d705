// Where it radiates: the hot spot of a lone dipole, and the exported Huygens box radiated by the emulator's closed forms.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { complex } from '../core/complex.ts';
import { LIGHT_SPEED } from '../core/constants.ts';
import type { Box, Vector3 } from '../core/fields/box.ts';
import type { NearField } from '../core/fields/field.ts';
import { regularGrid } from '../core/fields/grid.ts';
import { distance } from '../core/fields/vectors.ts';
import { compare } from '../core/metrics/enl.ts';
import { radiationPicture } from '../core/radiation/picture.ts';
import { reconstruct } from '../core/truncation/reconstruct.ts';
import { exactFarField } from '../emulator/far-field.ts';
import { emulateNearField } from '../emulator/near-field.ts';
import { readNearFields } from '../formats/read.ts';
import { writeCurrents } from '../measurements/currents/write.ts';
import { dataPath } from '../scenarios/load/builtins.ts';
import { boxAsDipoles } from '../test/measurements/huygens-file.ts';
import type { Measurement } from './measurement.ts';

export const slow = true;

const FREQUENCY_HZ = 300e6;
const CAR: Box = [-2.25, 2.25, -0.9, 0.9, -0.2, 1.2];
/** On the bumper, on the roof, in the cabin and under the floor. */
const PLACES: readonly Vector3[] = [
  [2.2, 0.3, 0.05],
  [-0.9, 0, 1.2],
  [0.4, -0.3, 0.5],
  [0, 0, -0.2],
];

function scanOf(position: Vector3, axis: number): NearField {
  const [x, y, z] = [0, 1, 2].map((each) => complex(Number(each === axis)));
  const sources = [{ type: 'electric-dipole', position, moment: [x, y, z] }] as const;
  return emulateNearField({
    sources,
    frequencyHz: FREQUENCY_HZ,
    grid: regularGrid(2, 110),
    impairments: { noise: -60 },
  });
}

async function boxError(name: string, near: NearField, vehicleBox: Box, hull?: 'cylinder'): Promise<Measurement> {
  const reconstruction = reconstruct(near, { vehicleBox, hull });
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    const huygens = join(folder, 'box.and');
    const before = process.cpuUsage();
    await writeCurrents([{ waves: reconstruction.waves, vehicleBox }], { huygens });
    const seconds = process.cpuUsage(before).user / 1e6;
    const [sources, grid] = [boxAsDipoles(huygens), regularGrid(4)];
    const radiated = exactFarField({ sources, frequencyHz: near.frequencyHz, grid });
    const { enlComplexDb } = compare(reconstruction.pattern({ grid, errorBars: false }), radiated, [0, 180]);
    const note = `${sources.length / 2} samples in ${seconds.toFixed(1)} s of CPU`;
    return { name: `Huygens box, ${name}`, value: enlComplexDb, unit: 'dB', target: { atMost: -45 }, note };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function measure(): Promise<Measurement[]> {
  const misses = PLACES.flatMap((place) =>
    [0, 1, 2].map((axis) => {
      const { waves } = reconstruct(scanOf(place, axis), { vehicleBox: CAR });
      return (distance(radiationPicture(waves, CAR).hotSpots[0].position, place) * FREQUENCY_HZ) / LIGHT_SPEED;
    }),
  );
  const [saloon] = await readNearFields(dataPath('saloon/near-absorber.csv.gz'));
  return [
    {
      name: `hot spot from its dipole, worst of ${misses.length}`,
      value: Math.max(...misses),
      unit: 'λ',
      target: { atMost: 0.5 },
    },
    await boxError('bumper dipole', scanOf(PLACES[0], 2), CAR),
    await boxError('bumper dipole, cylinder hull', scanOf(PLACES[0], 2), CAR, 'cylinder'),
    await boxError('saloon at 220 MHz', saloon, [-2.3, 2.3, -0.91, 0.91, -0.23, 1.34]),
  ];
}
