import { DEG, LIGHT_SPEED } from '../../core/constants.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import type { FarField } from '../../core/fields/field.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { type Random, seededRandom } from '../../core/random.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import type { Source } from '../../emulator/sources/source.ts';
import { writeFields } from '../../formats/write.ts';
import { substitute } from '../../measurements/figures/substitution.ts';
import { transformFile } from '../../measurements/transform-file.ts';
import { CAR, WHEELS_Z } from '../car.ts';
import type { Measurement } from '../measurement.ts';

/** The error of a substitution with a half-wave dipole, whose current of 1 A radiates 36.54 W, in two ranges. */
export async function substitutions(): Promise<Measurement[]> {
  const frequencyHz = 700e6;
  const ranges = { clean: {}, faulty: { noise: -55, gainMismatch: 0.1, phaseMismatch: 1, absorberReflectivity: -35 } };
  const places: [Vector3, Vector3][] = [
    [
      [0, 0, 0.6],
      [0, 0, 1],
    ],
    [
      [0, 0, 0.5],
      [1, 0, 0],
    ],
    [
      [-0.9, 0.2, 1],
      [0, 0, 1],
    ],
  ];
  const rows: Measurement[] = [];
  for (const [name, impairments] of Object.entries(ranges)) {
    const errors = [];
    for (const [position, axis] of places) {
      const sources: Source[] = [
        { type: 'wire-dipole', position, axis, length: LIGHT_SPEED / frequencyHz / 2, current: 36.54 ** -0.5 },
      ];
      const near = emulateNearField({ sources, frequencyHz, grid: regularGrid(4, 110), impairments });
      for (const known of [
        { quantity: 'efficiency', levelDb: 0 },
        { quantity: 'gain', levelDb: 2.151 },
      ] as const) {
        errors.push(Math.abs((await substitute(near, known, {})).correctionDb.value));
      }
    }
    rows.push({
      name: `a reference dipole in a ${name} range: largest error of the calibration`,
      value: Math.max(...errors),
      unit: 'dB',
    });
  }
  return rows;
}

/** The envelope correlation of two exact patterns, by the trapezium rule. */
function exactCorrelation([a, b]: readonly FarField[]): number {
  const sums = [0, 0, 0, 0];
  for (let at = 0; at < a.values.length; at += 2) {
    const theta = a.grid.thetaDeg[Math.floor(at / 4 / a.grid.phiDeg.length)];
    const weight = Math.sin(theta * DEG) * (theta === a.grid.thetaDeg.at(-1) ? 0.5 : 1);
    const [p, q, r, s] = [a.values[at], a.values[at + 1], b.values[at], b.values[at + 1]];
    for (const [i, term] of [p * r + q * s, q * r - p * s, p * p + q * q, r * r + s * s].entries())
      sums[i] += weight * term;
  }
  return (sums[0] ** 2 + sums[1] ** 2) / (sums[2] * sums[3]);
}

/** Two tilted dipoles somewhere in the car, 0.05 to 0.5 wavelengths apart along it, each with any number of scatterers. */
function pairOf(random: Random, wavelengthM: number, scatterers: number): Source[][] {
  const within = (from: number, to: number): number => from + (to - from) * random.uniform();
  const [x, y, z] = [within(-2.1, 1.2), within(-0.8, 0.8), within(0, 0.95)];
  const dipole = (position: Vector3, size: number): Source => ({
    type: 'electric-dipole',
    position,
    moment: [size * within(-0.6, 0.6), size * within(-0.6, 0.6), size],
  });
  const places = Array.from(
    { length: scatterers },
    (): Vector3 => [within(-2.2, 2.2), within(-0.85, 0.85), within(-0.15, 0.95)],
  );
  return [0, within(0.05, 0.5) * wavelengthM].map((gap) => [
    dipole([x + gap, y, z], 1),
    ...places.map((place) => dipole(place, within(0.1, 0.4))),
  ]);
}

export async function correlations(file: string): Promise<Measurement[]> {
  const random = seededRandom(1, 'pairs');
  const rows: Measurement[] = [];
  for (const [frequencyHz, step] of [
    [200e6, 4],
    [700e6, 2],
  ]) {
    for (const scatterers of [0, 6]) {
      const pairs = Array.from({ length: 6 }, () => pairOf(random, 3e8 / frequencyHz, scatterers));
      const errors: [number[], number[]] = [[], []];
      let held = 0;
      for (const pair of pairs) {
        const range = { frequencyHz, grid: regularGrid(step, 110), impairments: { noise: -60 } };
        await writeFields(
          file,
          pair.map((sources, i) => ({ ...emulateNearField({ ...range, sources, seed: i }), port: `${i}` })),
        );
        const { figures } = await transformFile(file, { vehicleBox: CAR, ground: 'asphalt', wheelsZ: WHEELS_Z });
        const found = figures?.frequencies[0].figures.filter(
          ({ figure, arrival }) => figure === 'correlation' && arrival === 'even',
        );
        for (const [i, { ground: name, value, interval95 }] of (found ?? []).entries()) {
          const over = name ? { ground: resolveGround(name, frequencyHz), wheelsZ: WHEELS_Z } : {};
          const grid = regularGrid(1, name ? 90 : 180, 3);
          const exact = exactCorrelation(pair.map((sources) => exactFarField({ sources, frequencyHz, grid, ...over })));
          errors[i].push(Math.abs(value - exact));
          if (interval95[0] <= exact && exact <= interval95[1]) held++;
        }
      }
      for (const [i, where] of ['in free space', 'over asphalt'].entries()) {
        const name = `6 pairs of dipoles at ${frequencyHz / 1e6} MHz with ${scatterers} scatterers: largest error of correlation ${where}`;
        rows.push({
          name,
          value: Math.max(...errors[i]),
          unit: '',
          target: { atMost: 0.03 },
          note: i ? `the intervals of both hold in ${held} of 12` : undefined,
        });
      }
    }
  }
  return rows;
}
