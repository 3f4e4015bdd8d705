// Least squares for dipoles on a box, against a pattern over the whole sphere. The inner products of their patterns are
// in closed form, and real once each magnetic moment has a factor j. The box's three mirror planes split the problem
// into eight.
import type { Box, Vector3 } from '../fields/box.ts';
import { pivotedCholesky } from '../kernels/cholesky.ts';
import { type ComplexMatrix, complexMatrix, type Matrix, realMatrix } from '../kernels/matrix.ts';
import { indicesOf, placeOf, pointCount, type Side } from './lattice.ts';
import { type Directions, PARTS, planeWaves, sumOfWaves } from './plane-waves.ts';

/** A mirror has a bit for each axis that it reverses. So has a parity, for each axis in which it is odd. */
const MIRRORS = [0, 1, 2, 3, 4, 5, 6, 7];
const signOf = (bits: number): number => ((0x96 >> bits) & 1 ? -1 : 1);

/** A point in the first octant of the box. */
interface Site {
  /** From the centre of the box, in radians. */
  readonly place: Vector3;
  /** Its four dipoles, as columns of a row of six. */
  readonly parts: readonly number[];
  /** The side and the row of its image in each mirror. */
  readonly images: readonly (readonly [number, number])[];
}

/** The moment of a dipole's image, for a moment of 1 in a current of this parity. A magnetic moment is an axial vector. */
const imageSign = (parity: number, mirror: number, part: number): number =>
  signOf(parity & mirror) * signOf(mirror & (1 << (part % 3))) * (part < 3 ? 1 : signOf(mirror));

function sitesOf(box: Box, sides: readonly Side[], k: number): Site[] {
  return [1, 3, 5].flatMap((upper) => {
    const side = sides[upper];
    const { axis, counts } = side;
    return Array.from({ length: pointCount(side) }, (_, point) => indicesOf(side, point))
      .filter((indices) => indices.every((index, i) => i === axis || 2 * index >= counts[i]))
      .map((indices) => ({
        place: placeOf(side, indices).map(
          (at, i) => k * (at - (box[2 * i] + box[2 * i + 1]) / 2),
        ) as unknown as Vector3,
        parts: [0, 1, 2, 3, 4, 5].filter((part) => part % 3 !== axis),
        images: MIRRORS.map((mirror) => {
          const [x, y, z] = indices.map((index, i) => ((mirror >> i) & 1 ? counts[i] - 1 - index : index));
          return [upper - ((mirror >> axis) & 1), (x * counts[1] + y) * counts[2] + z] as const;
        }),
      }));
  });
}

/** The inner products of the patterns of six unit dipoles with those of six at `apart`, over k²/4π. */
function putProducts(apart: Float64Array, products: Float64Array): void {
  const x = Math.sqrt(apart[0] ** 2 + apart[1] ** 2 + apart[2] ** 2);
  const j0 = x ? Math.sin(x) / x : 1;
  const j1ByX = x ? (j0 - Math.cos(x)) / (x * x) : 1 / 3;
  const j2ByX2 = x ? (3 * j1ByX - j0) / (x * x) : 0;
  for (let a = 0; a < 3; a++) {
    for (let b = 0; b < 3; b++) {
      const alike = (a === b ? j0 - j1ByX : 0) + j2ByX2 * apart[a] * apart[b];
      const unlike = a === b ? 0 : (b === (a + 1) % 3 ? -1 : 1) * j1ByX * apart[3 - a - b];
      products[6 * a + b] = products[6 * a + b + 21] = alike;
      products[6 * a + b + 3] = products[6 * a + b + 18] = unlike;
    }
  }
}

function normalMatrix(sites: readonly Site[], parity: number, ridge: number): Matrix {
  const matrix = realMatrix(4 * sites.length, 4 * sites.length);
  const { cols, re } = matrix;
  const [apart, products] = [new Float64Array(3), new Float64Array(36)];
  const signs = MIRRORS.map((mirror) => [0, 1, 2, 3, 4, 5].map((part) => imageSign(parity, mirror, part)));
  for (const [i, here] of sites.entries()) {
    for (let j = 0; j <= i; j++) {
      const { place, parts } = sites[j];
      for (const mirror of MIRRORS) {
        for (let axis = 0; axis < 3; axis++)
          apart[axis] = ((mirror >> axis) & 1 ? -1 : 1) * place[axis] - here.place[axis];
        putProducts(apart, products);
        for (let a = 0; a < 4; a++) {
          for (let b = 0, at = (4 * i + a) * cols + 4 * j; b < 4; b++, at++)
            re[at] += signs[mirror][parts[b]] * products[6 * here.parts[a] + parts[b]];
        }
      }
    }
  }
  for (let row = 0; row < cols; row++) {
    for (let column = 0; column < row; column++) re[column * cols + row] = re[row * cols + column];
    re[row * cols + row] += ridge;
  }
  return matrix;
}

/** Solves a positive definite system for each right-hand side, in place. */
function solveAll(matrix: Matrix, sides: readonly Float64Array[]): void {
  const { factor, pivots } = pivotedCholesky(matrix, 0);
  const { cols, re } = factor;
  for (const side of sides) {
    const x = new Float64Array(cols);
    for (let i = 0; i < cols; i++) {
      let sum = side[pivots[i]];
      for (let j = 0, at = pivots[i] * cols; j < i; j++, at++) sum -= re[at] * x[j];
      x[i] = sum / re[pivots[i] * cols + i];
    }
    side.fill(0);
    for (let i = cols - 1; i >= 0; i--) {
      const value = x[i] / re[pivots[i] * cols + i];
      side[pivots[i]] = value;
      for (let j = 0, at = pivots[i] * cols; j < i; j++, at++) x[j] -= re[at] * value;
    }
  }
}

/**
 * The moments on each side, in V·m, that radiate the pattern best. The sides have even numbers of cells. `ridge` is the
 * price of a dipole's moment, as a share of the power that it would radiate alone.
 */
export function fitSides(directions: Directions, box: Box, sides: readonly Side[], ridge: number): ComplexMatrix[] {
  const { k } = directions;
  const waves = planeWaves(directions, directions.pattern);
  const targets = sides.map((side) => sumOfWaves(directions, waves, side));
  const moments = sides.map((side) => complexMatrix(pointCount(side), PARTS));
  const sites = sitesOf(box, sides, k);
  for (const parity of MIRRORS) {
    const eachImage = (
      visit: (unknown: number, side: number, at: number, sign: number, magnetic: boolean) => void,
    ): void => {
      for (const [i, { parts, images }] of sites.entries()) {
        for (const [mirror, [side, row]] of images.entries()) {
          for (const [a, part] of parts.entries())
            visit(4 * i + a, side, PARTS * row + part, imageSign(parity, mirror, part), part >= 3);
        }
      }
    };
    const [re, im] = [0, 1].map(() => new Float64Array(4 * sites.length));
    eachImage((unknown, side, at, sign, magnetic) => {
      re[unknown] += sign * (magnetic ? targets[side].im[at] : targets[side].re[at]);
      im[unknown] += sign * (magnetic ? -targets[side].re[at] : targets[side].im[at]);
    });
    solveAll(normalMatrix(sites, parity, (2 / 3) * ridge), [re, im]);
    const factor = (4 * Math.PI) / (MIRRORS.length * k * k);
    eachImage((unknown, side, at, sign, magnetic) => {
      moments[side].re[at] += factor * sign * (magnetic ? -im[unknown] : re[unknown]);
      moments[side].im[at] += factor * sign * (magnetic ? re[unknown] : im[unknown]);
    });
  }
  return moments;
}
