// How much the modes of each strength radiate towards each θ, averaged over φ. A mode's variance depends on its
// strength alone, so with this table the error bars of any antenna over any ground are one short sum.
import { add, type Complex, complex, sub } from '../../complex.ts';
import { type Arena, type Stored, withArena } from '../../kernels/linalg.ts';
import type { Matrix } from '../../kernels/matrix.ts';
import { applyHalves, helicityBasis, mixHalves, mixtureOf, splitByM, storeRows } from '../helicity.ts';
import { type ModeSamples, standsFor } from './mode-samples.ts';
import type { Plan } from './plan.ts';

export const BIN_DB = 2;
/** The last bin holds every mode that the probes cannot see at all. */
export const BINS = 85;

/**
 * One row a bin. It has four pairs of numbers for each θ, each for Fθ and Fφ: the power at θ, the power at 180° − θ,
 * and the real and imaginary parts of the field at θ times the conjugate of that at 180° − θ.
 */
export type ModePatterns = Matrix;

const KEPT_TABLES = 4;
const tables = new WeakMap<Plan, Map<string, ModePatterns>>();

/** From c+ and c− as the probe reads them to those of the far field. */
function farMixture(arena: Arena, { order, response }: Plan): Stored {
  const halfInverse = (factors: Float64Array, n: number): Complex => {
    const size = Math.hypot(factors[2 * n], factors[2 * n + 1]);
    return size > 1e30 ? complex(0) : complex(factors[2 * n] / size / size / 2, -factors[2 * n + 1] / size / size / 2);
  };
  return arena.store(
    mixtureOf(order, (n) => {
      const [te, tm] = [halfInverse(response.te, n), halfInverse(response.tm, n)];
      return [add(te, tm), sub(te, tm), sub(te, tm), add(te, tm)];
    }),
  );
}

function binsOf({ strengths }: ModeSamples, largestStrength: number): Float64Array {
  return strengths.map((strength) =>
    Math.min(BINS - 1, Math.floor((-10 * Math.log10(strength / largestStrength)) / BIN_DB)),
  );
}

function tabulate(arena: Arena, plan: Plan, largestStrength: number, upperDeg: readonly number[]): ModePatterns {
  const table = arena.matrix(BINS, 8 * upperDeg.length, 'real');
  const angles = storeRows(arena, [...upperDeg, ...upperDeg.map((theta) => 180 - theta)]);
  const toFar = farMixture(arena, plan);
  const addOrder = (m: number, read: Stored, bins: number, classes: number): void => {
    const weight = (standsFor(m, plan.order) * classes) / 2;
    if (weight === 0) return;
    const basis = helicityBasis(arena, m, plan.order, angles);
    const { cols, re, im } = applyHalves(arena, basis, mixHalves(arena, toFar, read, read));
    arena.kernels.addModePatterns(upperDeg.length, cols, re, im, bins, weight, table.re);
  };
  for (const { ms, classes, samples } of plan.blocks) {
    if (!samples) continue;
    withArena(() => {
      const bins = arena.copyIn(binsOf(samples, largestStrength));
      for (const [i, read] of splitByM(arena.store(samples.waves), ms, plan.order).entries()) {
        withArena(() => addOrder(ms[i], read, bins, classes.length));
      }
    });
  }
  return arena.fetch(table);
}

/** The table for some θ up to 90°. */
export function modePatterns(plan: Plan, largestStrength: number, upperDeg: readonly number[]): ModePatterns {
  const key = upperDeg.join();
  const kept = tables.get(plan) ?? new Map<string, ModePatterns>();
  const table = kept.get(key) ?? withArena((arena) => tabulate(arena, plan, largestStrength, upperDeg));
  tables.set(plan, new Map([...kept.set(key, table)].slice(-KEPT_TABLES)));
  return table;
}
