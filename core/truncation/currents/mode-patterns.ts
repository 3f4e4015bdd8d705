// How much the modes of each strength radiate towards each θ, averaged over φ. A mode's variance depends on its
// strength alone, so with this table the error bars of any antenna over any ground are one short sum.
import { type ComplexMatrix, complexMatrix } from '../../kernels/matrix.ts';
import { applyHalves, asComplex, helicityBasis } from '../helicity.ts';
import { type Block, type Plan, splitByM } from './plan.ts';

export const BIN_DB = 2;
/** The last bin holds every mode that the probes cannot see at all. */
export const BINS = 85;

/**
 * At [θ][bin][Fθ, Fφ], four numbers: the power at θ, the power at 180° − θ, and the real and imaginary parts of the
 * field at θ times the conjugate of that at 180° − θ.
 */
export type ModePatterns = Float64Array;

const latest = new WeakMap<Plan, { readonly key: string; readonly table: ModePatterns }>();

/** From c+ and c− as the probe reads them to those of the far field. */
function farWaves({ order, response }: Plan, { rows, cols, re, im }: ComplexMatrix): ComplexMatrix {
  const far = complexMatrix(rows, cols);
  const count = rows / 2;
  for (let i = 0; i < count; i++) {
    const at = 2 * (order - count + 1 + i);
    const [[teRe, teIm], [tmRe, tmIm]] = [response.te, response.tm].map((factors) => {
      const size = Math.hypot(factors[at], factors[at + 1]);
      return size > 1e30 ? [0, 0] : [factors[at] / size / size / 2, -factors[at + 1] / size / size / 2];
    });
    for (let plus = i * cols, minus = plus + count * cols, end = plus + cols; plus < end; plus++, minus++) {
      const uRe = teRe * (re[plus] + re[minus]) - teIm * (im[plus] + im[minus]);
      const uIm = teIm * (re[plus] + re[minus]) + teRe * (im[plus] + im[minus]);
      const vRe = tmRe * (re[plus] - re[minus]) - tmIm * (im[plus] - im[minus]);
      const vIm = tmIm * (re[plus] - re[minus]) + tmRe * (im[plus] - im[minus]);
      far.re[plus] = uRe + vRe;
      far.im[plus] = uIm + vIm;
      far.re[minus] = uRe - vRe;
      far.im[minus] = uIm - vIm;
    }
  }
  return far;
}

function accumulate(table: ModePatterns, [plus, minus]: ComplexMatrix[], bins: Int32Array, weight: number): void {
  const rows = plus.rows / 2;
  const { cols } = plus;
  for (let row = 0; row < rows; row++) {
    for (let mode = 0, up = row * cols, down = up + rows * cols; mode < cols; mode++, up++, down++) {
      for (let sign = 1, to = 8 * (row * BINS + bins[mode]); sign >= -1; sign -= 2, to += 4) {
        const upRe = plus.re[up] + sign * minus.re[up];
        const upIm = plus.im[up] + sign * minus.im[up];
        const downRe = plus.re[down] + sign * minus.re[down];
        const downIm = plus.im[down] + sign * minus.im[down];
        table[to] += weight * (upRe * upRe + upIm * upIm);
        table[to + 1] += weight * (downRe * downRe + downIm * downIm);
        table[to + 2] += weight * (upRe * downRe + upIm * downIm);
        table[to + 3] += weight * (upIm * downRe - upRe * downIm);
      }
    }
  }
}

function binsOf({ strengths }: Block, largestStrength: number): Int32Array {
  return Int32Array.from(strengths, (strength) =>
    Math.min(BINS - 1, Math.floor((-10 * Math.log10(strength / largestStrength)) / BIN_DB)),
  );
}

/** The table for some θ up to 90°. */
export function modePatterns(plan: Plan, largestStrength: number, upperDeg: readonly number[]): ModePatterns {
  const key = upperDeg.join();
  const kept = latest.get(plan);
  if (kept?.key === key) return kept.table;
  const table = new Float64Array(8 * BINS * upperDeg.length);
  const thetaDeg = [...upperDeg, ...upperDeg.map((theta) => 180 - theta)];
  // Neighbouring orders m radiate alike, but for the few that reach the poles; so in a large plan some stand for all.
  const stride = Math.ceil(plan.order / 100);
  for (const block of plan.blocks) {
    const bins = binsOf(block, largestStrength);
    for (const [i, read] of splitByM(block.waves, block.ms, plan.order).entries()) {
      const m = block.ms[i];
      const standsFor = m < 8 * stride ? 1 : m % stride === stride >> 1 ? stride : 0;
      if (standsFor === 0) continue;
      const fields = applyHalves(helicityBasis(m, plan.order, thetaDeg), farWaves(plan, read)).map(asComplex);
      accumulate(table, fields, bins, (standsFor * block.classes.length) / 2);
    }
  }
  latest.set(plan, { key, table });
  return table;
}
