// The paper's second treatment. Each step expands the field, keeps the orders up to N, and puts what they give into
// the hidden zone. That is Landweber's iteration, so along an eigenvector of the measured cap, with eigenvalue g,
// K steps multiply the zero-padded coefficient by (1 − (1 − g)^K)/g. Any number of steps therefore costs the same.

import { samplePower } from '../fields/field.ts';
import { isFullSphere } from '../fields/grid.ts';
import { storedEigen } from '../kernels/eigen.ts';
import { rowPowers, scaleRows } from '../kernels/entries.ts';
import { type Stored, withArena } from '../kernels/linalg.ts';
import type { Matrix } from '../kernels/matrix.ts';
import { storedGram, thinProduct } from '../kernels/multiply.ts';
import { PlanCache } from '../plan-cache.ts';
import { divideByOrder } from '../waves/radial.ts';
import { BOTH_CLASSES, collectWaves, halfOf, helicityBasis, observed, storeRows } from './helicity.ts';
import type { Estimate } from './method.ts';
import { orderFor, SIGNIFICANT_DB } from './orders.ts';
import type { Outline } from './outline.ts';
import { probeResponse } from './probe-response.ts';
import { bandAreas } from './quadrature.ts';
import type { MethodSettings } from './reconstruction.ts';
import { powerLevelDb, type Scan, wavenumberOf } from './scan.ts';
import { carriedOrder, zeroPadding } from './zero-padding.ts';

/** One circular part of one m. */
interface Half {
  /** Its rows carry the root of their band's area. */
  readonly basis: Matrix;
  readonly vectors: Matrix;
  /** The share of each eigenvector's power that falls on the measured cap. */
  readonly shares: Float64Array;
}

const plans = new PlanCache<Half[][]>(400e6);

/** Past this, rounding in the eigenvalues would show. */
const MOST_STEPS = 1e9;

function buildPlan(thetaDeg: readonly number[], order: number, maxM: number): Half[][] {
  const roots = bandAreas(thetaDeg).map(Math.sqrt);
  return withArena((arena) => {
    const angles = storeRows(arena, thetaDeg);
    const decomposed = (basis: Stored): Half => {
      const { values, vectors } = storedEigen(arena, storedGram(arena, scaleRows(basis, roots), 'columns'));
      const shares = values.map((share) => Math.max(1e-30, share));
      return { basis: arena.fetch(basis), vectors: arena.fetch(vectors), shares };
    };
    return Array.from({ length: maxM + 1 }, (_, m) =>
      withArena(() => helicityBasis(arena, m, order, angles).map(decomposed)),
    );
  });
}

/** The part of an eigenvector that K steps have recovered. Sums over bands can put a share slightly past 1. */
function recovered(share: number, steps: number): number {
  return share >= 1 ? 1 : -Math.expm1(steps * Math.log1p(-share));
}

/** The power that K steps have taken out of the residual, from each eigenvector's share and zero-padded power. */
function fittedPower(shares: Float64Array, powers: Float64Array, steps: number): number {
  let fitted = 0;
  for (let i = 0; i < shares.length; i++) {
    const part = recovered(shares[i], steps);
    fitted += (powers[i] * part * (2 - part)) / shares[i];
  }
  return fitted;
}

/** The spectrum's power over the measured cap. */
function weightedPower(spectrum: Float64Array, areas: Float64Array): number {
  let total = 0;
  for (let first = 0; first < spectrum.length / 4; first += areas.length) {
    for (let row = 0; row < areas.length; row++) total += areas[row] * samplePower(spectrum, first + row);
  }
  return total;
}

export function modalFiltering(scan: Scan, outline: Outline, settings: MethodSettings): Estimate {
  const { range, near } = scan;
  if (isFullSphere(near.grid)) {
    const plain = zeroPadding(scan, outline, settings);
    return { ...plain, diagnostics: { ...plain.diagnostics, iterations: 1 } };
  }
  const rows = range.thetaDeg.length;
  const own = orderFor(wavenumberOf(range), outline.reach, range.radiusM, SIGNIFICANT_DB);
  const order = carriedOrder(near.grid, settings.order, own);
  const maxM = Math.min(order, scan.maxM);
  const plan = plans.get(
    JSON.stringify([range.thetaDeg, order, maxM]),
    () => buildPlan(range.thetaDeg, order, maxM),
    (halves) => halves.flat().reduce((sum, half) => sum + half.basis.re.byteLength + half.vectors.re.byteLength, 0),
  );
  const areas = bandAreas(range.thetaDeg);
  const total = weightedPower(scan.spectrum, areas);
  const roots = areas.map(Math.sqrt);
  const projections = plan.map((halves, m) =>
    withArena((arena) => {
      const data = observed(arena, scan, m, BOTH_CLASSES);
      return halves.map(({ basis, vectors, shares }, half) => {
        const padded = thinProduct(arena, basis, scaleRows(halfOf(data, half), roots), { a: 'adjoint' });
        const along = thinProduct(arena, vectors, padded, { a: 'adjoint' });
        return { vectors, shares, along: arena.fetch(along), powers: rowPowers(along) };
      });
    }),
  );
  const residualAfter = (steps: number): number => {
    const left = projections
      .flat()
      .reduce((sum, { shares, powers }) => sum - fittedPower(shares, powers, steps), total);
    return Math.max(left, 1e-15 * total);
  };
  // What no number of steps can fit is noise to this method, and K steps amplify it up to √K times. Stopping at a
  // third of the signal-to-noise ratio keeps that below the signal.
  const steps = settings.iterations ?? Math.ceil(Math.min(MOST_STEPS, total / 3 / residualAfter(10 * MOST_STEPS)));
  const [read] = collectWaves(order, range.frequencyHz, 1, (arena, add) => {
    for (const [m, halves] of projections.entries()) {
      const coefficients = arena.matrix(2 * halves[0].shares.length, BOTH_CLASSES.length, 'complex');
      for (const [half, { vectors, shares, along }] of halves.entries()) {
        const gains = shares.map((share) => recovered(share, steps) / share);
        thinProduct(arena, vectors, scaleRows(arena.store(along), gains), {}, halfOf(coefficients, half));
      }
      add(m, BOTH_CLASSES, coefficients);
    }
  });
  const rowsPerArea = rows / areas.reduce((sum, area) => sum + area);
  const levelDb = (count: number): number => powerLevelDb(scan, rowsPerArea * residualAfter(count));
  const x = [...new Set(Array.from({ length: 21 }, (_, i) => Math.round(steps ** (i / 20))))];
  return {
    waves: divideByOrder(read, probeResponse(range, order)),
    diagnostics: {
      order,
      iterations: steps,
      residualDb: levelDb(steps),
      convergence: { axis: 'iteration', x, residualDb: x.map(levelDb) },
    },
  };
}
