// What a ground sends back from a current element beyond its quasi-static image. That remainder grows only as 1/R near
// the image, so wires close to the road and segments much shorter than a wavelength lose no accuracy.
import { add, type Complex, complex, div, exp, mul, polar, scale, sqrt, sub } from '../../../core/complex.ts';
import { EPSILON0, wavenumber, Z0 } from '../../../core/constants.ts';
import { InputError } from '../../../core/errors.ts';
import type { Ground, Medium } from '../../../core/grounds/ground.ts';
import { reflection } from '../../../core/grounds/reflection.ts';
import { type ComplexMatrix, complexMatrix } from '../../../core/kernels/matrix.ts';
import { multiply } from '../../../core/kernels/multiply.ts';
import { FallingBessel } from '../../../core/truncation/floor/bessel.ts';
import { sommerfeldPath } from '../../../core/truncation/floor/path.ts';

/** In metres: the horizontal distances ρ, and the heights h of an observer above a source's image. */
export interface TableExtent {
  readonly widest: number;
  readonly lowest: number;
  readonly highest: number;
}

/** Column i is where ln(1 + ρ/lowest)/LOG_STEP + ρ·density = i, and row j where ln(h/lowest)/LOG_STEP = j. */
export interface GroundTable {
  readonly lowest: number;
  readonly density: number;
  readonly columns: number;
  readonly rows: number;
  /** Gρρ, Gφφ, Gρz and Gzz at [row][column][part][re, im], times R·exp(jkR) for the distance R from the image. */
  readonly values: Float64Array;
}

export const LOG_STEP = 0.06;
/** In radians, by which a wave that runs in the ground may slip against the one in air from one column to the next. */
const SLIP = 0.25;
/** Cells whose distances from the image lie within this ratio share a path of integration. */
const SHELL = 3;
const MOST_COLUMNS = 4000;

const permittivityOf = ({ permittivity, conductivity }: Medium, frequencyHz: number): Complex =>
  complex(permittivity, -conductivity / (2 * Math.PI * frequencyHz * EPSILON0));

/** The strength of the image of a charge that is very near the surface: 1 on metal. */
export function imageStrength({ layers, base }: Ground, frequencyHz: number): Complex {
  const top = layers.at(0) ?? base;
  if (top === 'pec') return complex(1);
  const epsilon = permittivityOf(top, frequencyHz);
  return div(sub(epsilon, complex(1)), add(epsilon, complex(1)));
}

/** The largest kρ/k of the waves that travel in the ground and reach up to the height `lowest`. */
function slowestWave({ layers, base }: Ground, frequencyHz: number, lowest: number): number {
  const indices = (base === 'pec' ? layers : [...layers, base])
    .map((medium) => sqrt(scale(permittivityOf(medium, frequencyHz), medium.permeability)))
    // A strongly damped wave is gone before the logarithmic steps have grown.
    .map(({ re, im }) => (-im > 0.7 * re ? 1 : re));
  return Math.min(Math.max(1, ...indices), Math.hypot(1, 8 / (wavenumber(frequencyHz) * lowest)));
}

/** Sommerfeld's integrals, with a row for each height and four columns for each ρ, good from `nearest` to `farthest`. */
function integrate(
  ground: Ground,
  frequencyHz: number,
  [rhos, heights]: readonly number[][],
  [nearest, farthest]: readonly number[],
): ComplexMatrix {
  const k = wavenumber(frequencyHz);
  const image = imageStrength(ground, frequencyHz);
  const scales = { longest: Math.max(farthest, 2 / k), shortest: nearest, lowest: heights[0] };
  const path = sommerfeldPath(ground, frequencyHz, scales);
  const [climbs, spreads] = [complexMatrix(heights.length, path.length), complexMatrix(path.length, 4 * rhos.length)];
  const set = ({ re, im }: ComplexMatrix, at: number, value: Complex): void => {
    re[at] = value.re;
    im[at] = value.im;
  };
  const argument = new Float64Array(2 * rhos.length);
  for (const [node, { sine, cosine, step }] of path.entries()) {
    const weight = scale(div(mul(sine, step), cosine), (-k * k * Z0) / (8 * Math.PI));
    for (const [row, h] of heights.entries())
      set(climbs, row * path.length + node, mul(weight, exp(mul(cosine, complex(0, -k * h)))));
    const gamma = reflection(ground, frequencyHz, cosine);
    const [tm, te] = [sub(gamma.theta, image), add(gamma.phi, image)];
    const [level, tilted] = [mul(tm, mul(cosine, cosine)), scale(mul(tm, sine), 2)];
    const factors = [sub(te, level), add(te, level), mul(tilted, complex(-cosine.im, cosine.re)), mul(tilted, sine)];
    for (const [i, rho] of rhos.entries())
      [argument[2 * i], argument[2 * i + 1]] = [k * rho * sine.re, k * rho * sine.im];
    const bessel = new FallingBessel(argument, 2);
    bessel.fallTo(1);
    const orders = [bessel.below, bessel.above, bessel.at, bessel.below];
    for (let i = 0, at = node * spreads.cols; i < 2 * rhos.length; i += 2, at += 4) {
      const term = (part: number): Complex => mul(factors[part], complex(orders[part][i], orders[part][i + 1]));
      const [mean, swing] = [term(0), term(1)];
      set(spreads, at, add(mean, swing));
      set(spreads, at + 1, sub(mean, swing));
      set(spreads, at + 2, term(2));
      set(spreads, at + 3, term(3));
    }
  }
  return multiply(climbs, spreads) as ComplexMatrix;
}

export function tabulateGround(ground: Ground, frequencyHz: number, extent: TableExtent): GroundTable {
  const k = wavenumber(frequencyHz);
  const { widest, lowest, highest } = extent;
  const density = (k * (slowestWave(ground, frequencyHz, lowest) - 1)) / SLIP;
  const columnOf = (rho: number): number => Math.log(1 + rho / lowest) / LOG_STEP + rho * density;
  if (columnOf(widest) > MOST_COLUMNS) {
    throw new InputError(
      `the wires lie too near to ${ground.name} for their length in wavelengths: its table would take ${Math.ceil(columnOf(widest))} distances, and the limit is ${MOST_COLUMNS}`,
    );
  }
  const rhos = [0];
  while (rhos.length < columnOf(widest) + 3) {
    let rho = rhos[rhos.length - 1];
    for (let i = 0; i < 5; i++) rho += (rhos.length - columnOf(rho)) / (1 / (LOG_STEP * (lowest + rho)) + density);
    rhos.push(rho);
  }
  const rows = Math.ceil(Math.log(Math.max(1, highest / lowest)) / LOG_STEP) + 3;
  const heights = Array.from({ length: rows }, (_, j) => lowest * Math.exp(j * LOG_STEP));
  const values = new Float64Array(8 * rows * rhos.length);
  const last = Math.hypot(rhos[rhos.length - 1], heights[rows - 1]);
  for (let nearest = lowest; nearest <= last; nearest *= SHELL) {
    const axes = [rhos, heights].map((axis) => axis.filter((length) => length < SHELL * nearest));
    const sums = integrate(ground, frequencyHz, axes, [nearest, Math.min(last, SHELL * nearest)]);
    for (let at = 0; at < sums.re.length; at++) {
      const [row, column] = [Math.floor(at / sums.cols), at % sums.cols];
      const r = Math.hypot(heights[row], rhos[column >> 2]);
      if (r < nearest) continue;
      const { re, im } = mul(complex(sums.re[at], sums.im[at]), polar(r, k * r));
      values[2 * (4 * row * rhos.length + column)] = re;
      values[2 * (4 * row * rhos.length + column) + 1] = im;
    }
  }
  return { lowest, density, columns: rhos.length, rows, values };
}
