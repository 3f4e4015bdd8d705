import type { Complex } from '../../core/complex.ts';
import { InputError } from '../../core/errors.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { rounded } from '../../core/units.ts';
import { contour, lastSingularity, type Reach } from './contour.ts';
import { FUNCTIONS, sommerfeldIntegrals } from './integrals.ts';
import { planeWaveReflection } from './plane-wave.ts';

/**
 * The eight integrals of integrals.ts over exp(−jkR)/R, with R the distance from the image. What is left is smooth
 * enough for cubic interpolation. Rows are even in the fourth root of the shifted height, and so crowd at the floor.
 */
export interface SommerfeldTable {
  readonly values: Float64Array;
  readonly columns: number;
  readonly rows: number;
  readonly rhoStepM: number;
  readonly heightShiftM: number;
  readonly firstRoot: number;
  readonly rootStep: number;
}

/** The interpolation error that is allowed, relative to the field that metal would send back. */
const TOLERANCE = 3e-6;
/** A cubic's largest error, for each unit of fourth difference. */
const CUBIC_ERROR = 1 / 24;
/** Nodes times entries: a few minutes' work. */
const MOST_WORK = 1e10;
const ENTRY = 2 * FUNCTIONS;

function removeWave(values: Float64Array, heightsM: readonly number[], rhosM: readonly number[], k: number): void {
  let at = 0;
  for (const height of heightsM) {
    for (const rho of rhosM) {
      const distance = Math.hypot(rho, height);
      const [re, im] = [distance * Math.cos(k * distance), distance * Math.sin(k * distance)];
      for (const end = at + ENTRY; at < end; at += 2) {
        const real = values[at];
        values[at] = real * re - values[at + 1] * im;
        values[at + 1] = real * im + values[at + 1] * re;
      }
    }
  }
}

/** The interpolation errors along ρ and along the height, in tolerances, where the table will be used. */
function excess(values: Float64Array, heightsM: number[], rhosM: number[], k: number, nearestM: number): number[] {
  return [ENTRY, ENTRY * rhosM.length].map((stride, axis) => {
    let worst = 0;
    for (let row = 2 * axis; row < heightsM.length - 2 * axis; row++) {
      for (let column = 2 - 2 * axis; column < rhosM.length - 2 + 2 * axis; column++) {
        const distance = Math.hypot(heightsM[row], rhosM[column]);
        if (distance < nearestM) continue;
        const size = (k / (4 * Math.PI)) * (1 + (k * distance) ** -2);
        for (let at = ENTRY * (row * rhosM.length + column), end = at + ENTRY; at < end; at++) {
          const outer = values[at - 2 * stride] + values[at + 2 * stride];
          const inner = values[at - stride] + values[at + stride];
          worst = Math.max(worst, Math.abs(outer - 4 * inner + 6 * values[at]) / size);
        }
      }
    }
    return (CUBIC_ERROR * worst) / TOLERANCE;
  });
}

/** Tabulates a ground's reflection, refining each axis until it interpolates well. `dual` swaps TE and TM. */
export function sommerfeldTable(ground: Ground, k: number, reach: Reach, dual: boolean): SommerfeldTable {
  const { farthestRhoM, lowestM, highestM, nearestM } = reach;
  const path = contour(ground, k, reach);
  const heightShiftM = Math.min(0.25, 1 / lastSingularity(ground, k, nearestM));
  const firstRoot = (lowestM + heightShiftM) ** 0.25;
  const reflection = (cosine: Complex) => {
    const { tm, te } = planeWaveReflection(ground, k, cosine);
    return dual ? { tm: te, te: tm } : { tm, te };
  };
  let integrate: ReturnType<typeof sommerfeldIntegrals> | undefined;
  let counts = [Math.ceil((8 * farthestRhoM) / nearestM) + 24, 32];
  for (;;) {
    const [columns, rows] = counts;
    if (!(path.length * columns * (rows + 100) <= MOST_WORK)) {
      throw new InputError(
        `the field over ${ground.name} is too fine to integrate, with a source within ${rounded(nearestM, 2)} m of the probes and ${rounded(lowestM, 2)} m of the floor: raise the source, or lower the frequency`,
      );
    }
    const rhoStepM = farthestRhoM / (columns - 1);
    const rootStep = ((highestM + heightShiftM) ** 0.25 - firstRoot) / (rows - 1);
    const rhosM = Array.from({ length: columns }, (_, column) => column * rhoStepM);
    const heightsM = Array.from({ length: rows }, (_, row) => (firstRoot + row * rootStep) ** 4 - heightShiftM);
    integrate ??= sommerfeldIntegrals(path.nodes(), k, reflection);
    const values = integrate(heightsM, rhosM);
    removeWave(values, heightsM, rhosM, k);
    const errors = excess(values, heightsM, rhosM, k, nearestM);
    if (errors.every((error) => error <= 1)) {
      return { values, columns, rows, rhoStepM, heightShiftM, firstRoot, rootStep };
    }
    counts = counts.map((count, axis) => (errors[axis] <= 1 ? count : Math.ceil(count * 1.15 * errors[axis] ** 0.25)));
  }
}
