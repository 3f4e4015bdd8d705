import { complex, mul, polar } from '../complex.ts';
import { DEG, wavenumber } from '../constants.ts';
import { InputError } from '../errors.ts';
import type { FarField } from '../fields/field.ts';
import { indexOfAngle, rowsWithin } from '../fields/grid.ts';
import type { Ground } from './ground.ts';
import { type Reflection, reflection } from './reflection.ts';

/** What the pattern at 180° − θ adds at θ: the reflection coefficients times exp(2jk·z_g·cosθ). */
export function imageWeights(ground: Ground, frequencyHz: number, wheelsZ: number, thetaDeg: number): Reflection {
  const cosine = Math.cos(thetaDeg * DEG);
  const { theta, phi } = reflection(ground, frequencyHz, complex(cosine));
  const height = polar(1, 2 * wavenumber(frequencyHz) * wheelsZ * cosine);
  return { theta: mul(theta, height), phi: mul(phi, height) };
}

/** The lines of a field table that say which ground a pattern is over. */
export function groundMetadata(ground: Ground, wheelsZ: number): Record<string, string> {
  return { ground: ground.name, wheels_z_m: String(wheelsZ) };
}

/**
 * Image theory on a free-space pattern, with the ground at height `wheelsZ`. The result has each θ up to 90° whose
 * mirror image the pattern holds. Error bars add as if the two errors were in step, which is the safe side.
 */
export function applyGround(far: FarField, ground: Ground, wheelsZ: number): FarField {
  const { frequencyHz, grid } = far;
  if (far.kind !== 'far-field') throw new InputError('a ground applies to a far field: transform the near field first');
  if (frequencyHz === undefined) throw new InputError('the pattern has no frequency, and a ground needs one');
  if (!Number.isFinite(wheelsZ)) throw new InputError('a ground needs the height of the wheels');
  if (far.metadata?.ground) {
    throw new InputError(`the pattern is already over a ground (${far.metadata.ground}): give the free-space pattern`);
  }
  const pairs = rowsWithin(grid, 0, 90)
    .map((row) => ({ row, mirror: indexOfAngle(grid.thetaDeg, 180 - grid.thetaDeg[row]) }))
    .filter(({ mirror }) => mirror >= 0);
  if (pairs.length === 0 || (grid.thetaDeg.length > 1 && pairs.every(({ row, mirror }) => row === mirror))) {
    throw new InputError(
      `a ground needs the pattern at θ and at 180° − θ, and this one has no such pair: its θ runs from ${grid.thetaDeg[0]}° to ${grid.thetaDeg.at(-1)}°`,
    );
  }
  const columns = grid.phiDeg.length;
  const values = new Float64Array(4 * pairs.length * columns);
  const error95 = far.error95 && new Float64Array(pairs.length * columns);
  for (const [i, { row, mirror }] of pairs.entries()) {
    const { theta, phi } = imageWeights(ground, frequencyHz, wheelsZ, grid.thetaDeg[row]);
    const strongest = Math.max(Math.hypot(theta.re, theta.im), Math.hypot(phi.re, phi.im));
    for (let column = 0; column < columns; column++) {
      const to = i * columns + column;
      const up = row * columns + column;
      const down = mirror * columns + column;
      for (let part = 0; part < 4; part += 2) {
        const weight = part === 0 ? theta : phi;
        const re = far.values[4 * down + part];
        const im = far.values[4 * down + part + 1];
        values[4 * to + part] = far.values[4 * up + part] + weight.re * re - weight.im * im;
        values[4 * to + part + 1] = far.values[4 * up + part + 1] + weight.re * im + weight.im * re;
      }
      if (error95 && far.error95) error95[to] = far.error95[up] + strongest * far.error95[down];
    }
  }
  return {
    kind: 'far-field',
    frequencyHz,
    grid: { thetaDeg: pairs.map(({ row }) => grid.thetaDeg[row]), phiDeg: grid.phiDeg },
    values,
    ...(error95 && { error95 }),
    metadata: { ...far.metadata, ...groundMetadata(ground, wheelsZ) },
  };
}
