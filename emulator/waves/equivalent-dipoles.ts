import { abs, add, type Complex, complex, mul, polar, scale } from '../../core/complex.ts';
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import type { Grid } from '../../core/fields/grid.ts';
import { hermitianEigen } from '../../core/kernels/eigen.ts';
import { complexMatrix, type Matrix } from '../../core/kernels/matrix.ts';
import { gram, multiply } from '../../core/kernels/multiply.ts';
import { powerDb } from '../../core/units.ts';
import { powerByOrder } from '../../core/waves/expansion.ts';
import { addTangential, evenly, sphereOf } from '../directions.ts';
import { type Emitter, type Multipole, moved, type PointDipole } from '../emitters.ts';
import { freeSpaceField } from '../free-space.ts';
import { frameOf, ORIGIN, phasor, three, turn } from '../vector.ts';
import { hullRings, type Ring } from './hull-rings.ts';
import { apparentRadius, orderHolding } from './spectrum.ts';

/** Time and memory grow with the fourth and third power of the order. */
const HIGHEST_ORDER = 100;
/** Tikhonov's ridge, as a share of the largest squared singular value. */
const RIDGE = 1e-9;
/** A fit that is worse than this has sources where the hull is not. */
const WORST_FIT_DB = -40;
/** So has one whose dipoles, each alone, would radiate this many times the whole power: they must all but cancel. */
const MOST_CANCELLATION = 10;
const KINDS = ['electric', 'magnetic'] as const;
const AROUND: Vector3 = [0, 1, 0];

/** The order past which a source of this electrical size radiates next to nothing. */
const orderOf = (size: number): number => Math.ceil(size + 3 * Math.cbrt(size) + 3);

/** The sphere on which the fit is made: the tangential field there, and its harmonics exp(jmφ) in column m + order. */
function fittingSphere(order: number, radiusM: number, k: number) {
  const [rows, columns] = [order + 2, 2 * order + 1];
  const grid: Grid = {
    thetaDeg: Array.from({ length: rows }, (_, row) => ((row + 0.5) * 180) / rows),
    phiDeg: Array.from({ length: columns }, (_, column) => (column * 360) / columns),
  };
  const sphere = sphereOf(grid, radiusM);
  const fourier = complexMatrix(columns, columns);
  for (let at = 0; at < columns ** 2; at++) {
    const { re, im } = polar(
      1 / columns,
      (-2 * Math.PI * Math.floor(at / columns) * ((at % columns) - order)) / columns,
    );
    [fourier.re[at], fourier.im[at]] = [re, im];
  }
  const field = (emitters: readonly Emitter[]): Float64Array => {
    const values = new Float64Array(4 * rows * columns);
    addTangential(sphere, freeSpaceField(emitters, k), evenly(complex(1)), values);
    return values;
  };
  const harmonics = (values: Float64Array): Matrix => {
    const samples = complexMatrix(2 * rows, columns);
    for (let at = 0; at < values.length; at += 2) {
      const to = (2 * Math.floor(at / 4 / columns) + ((at >> 1) & 1)) * columns + ((at >> 2) % columns);
      samples.re[to] = values[at];
      samples.im[to] = values[at + 1];
    }
    return multiply(samples, fourier);
  };
  return { field, harmonics };
}

/** One column of each of the matrices, side by side. */
function columnsOf(matrices: readonly Matrix[], column: number): Matrix {
  const picked = complexMatrix(matrices[0].rows, matrices.length);
  for (const [i, { rows, cols, re, im }] of matrices.entries()) {
    for (let row = 0; row < rows; row++) {
      picked.re[row * matrices.length + i] = re[row * cols + column];
      picked.im[row * matrices.length + i] = im?.[row * cols + column] ?? 0;
    }
  }
  return picked;
}

/** x = Aᴴ·(A·Aᴴ + ridge)⁻¹·b. */
function leastNorm(a: Matrix, b: Matrix, ridge: number): Complex[] {
  const { values, vectors } = hermitianEigen(gram(a, 'rows'));
  const parts = multiply(vectors, b, { a: 'adjoint' });
  const damp = (part: number, i: number): number => part / (Math.max(values[i], 0) + ridge);
  const damped = { ...parts, re: parts.re.map(damp), im: parts.im?.map(damp) };
  const x = multiply(a, multiply(vectors, damped), { a: 'adjoint' });
  return Array.from(x.re, (re, i) => complex(re, x.im?.[i]));
}

/** The four unit dipoles of a ring at φ = 0: each kind, along each tangent. */
function seedsOf({ rhoM, zM, tangent }: Ring): PointDipole[] {
  return KINDS.flatMap((kind) =>
    [tangent, AROUND].map((axis): PointDipole => ({ kind, position: [rhoM, 0, zM], moment: phasor(axis, complex(1)) })),
  );
}

/** Dipoles evenly round a ring. `strengths[i][m + order]` is the harmonic m of its seed i. */
function populate(ring: Ring, strengths: readonly Complex[][], order: number, highestM: number): PointDipole[] {
  const count = 2 * highestM + 3;
  return Array.from({ length: count }, (_, place) => {
    const frame = frameOf([0, 0, (360 * place) / count]);
    const [tangent, around] = [turn(frame, ring.tangent), turn(frame, AROUND)];
    const sizes = strengths.map((harmonics) =>
      harmonics.map((part, i) => mul(part, polar(1 / count, (2 * Math.PI * place * (i - order)) / count))).reduce(add),
    );
    return KINDS.map((kind, i) => ({
      kind,
      position: turn(frame, [ring.rhoM, 0, ring.zM]),
      moment: three((axis) => add(scale(sizes[2 * i], tangent[axis]), scale(sizes[2 * i + 1], around[axis]))),
    }));
  }).flat();
}

/**
 * Dipoles above a floor that radiate as the waves do from `roomM` outwards. A Sommerfeld integral of the waves
 * themselves would diverge, because the sphere around a vehicle reaches under the floor.
 */
export function equivalentDipoles(multipole: Multipole, k: number, floorZ: number, roomM: number): PointDipole[] {
  const { waves, position } = multipole;
  const size = apparentRadius(waves, k);
  const radiusM = size + Math.min(Math.PI / (2 * k), (roomM - size) / 4);
  const order = Math.max(orderOf(k * radiusM), Math.min(orderHolding(waves, 1e-8), HIGHEST_ORDER));
  if (order > HIGHEST_ORDER) {
    throw new InputError(
      `over a floor other than absorber or metal, spherical waves may go up to order ${HIGHEST_ORDER}, and these need ${order}`,
    );
  }
  const rings = hullRings(radiusM, Math.max(0, position[2] - floorZ), Math.min(Math.PI / (2 * k), radiusM / 8));
  const highestM = rings.map(({ rhoM }) => Math.min(order, orderOf(k * rhoM)));
  const sphere = fittingSphere(order, roomM, k);
  const wanted = sphere.field([{ ...multipole, position: ORIGIN }]);
  const target = sphere.harmonics(wanted);
  const seeds = rings.flatMap(seedsOf).map((seed) => sphere.harmonics(sphere.field([seed])));
  const ridge = RIDGE * hermitianEigen(gram(columnsOf(seeds, order), 'rows')).values[0];

  // The hull is a body of revolution, so each harmonic is a problem of its own.
  const strengths = seeds.map(() => new Array<Complex>(2 * order + 1).fill(complex(0)));
  for (let m = -order; m <= order; m++) {
    const able = [...seeds.keys()].filter((seed) => highestM[seed >> 2] >= Math.abs(m));
    if (able.length === 0) continue;
    const a = columnsOf(
      able.map((seed) => seeds[seed]),
      m + order,
    );
    for (const [i, x] of leastNorm(a, columnsOf([target], m + order), ridge).entries())
      strengths[able[i]][m + order] = x;
  }
  const dipoles = rings.flatMap((ring, i) => populate(ring, strengths.slice(4 * i, 4 * i + 4), order, highestM[i]));

  const missed = sphere.field(dipoles).reduce((sum, value, at) => sum + (value - wanted[at]) ** 2, 0);
  const fitDb = powerDb(missed / wanted.reduce((sum, value) => sum + value ** 2, 0));
  const moments = dipoles.flatMap(({ moment }) => moment).reduce((sum, part) => sum + abs(part) ** 2, 0);
  const power = powerByOrder(waves).reduce((sum, part) => sum + part) * abs(multipole.weight) ** 2;
  if (!(fitDb <= WORST_FIT_DB && (moments * k * k) / (6 * Math.PI) <= MOST_CANCELLATION * power)) {
    throw new InputError(
      'no source above the floor radiates its waves: a part of it lies under the floor, or its file is too noisy. Raise its position, or use a floor of absorber or metal',
    );
  }
  return dipoles.map((dipole) => moved(dipole, position));
}
