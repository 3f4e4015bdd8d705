import { wavenumber } from '../../core/constants.ts';
import { between, cross, distance, minus, norm } from '../../core/fields/vectors.ts';
import { complexMatrix } from '../../core/kernels/matrix.ts';
import type { SurfaceMesh, SurfaceModel } from '../bodies/surface.ts';
import { beside, cornerOf, momentPart, pointPart } from '../surface/basis.ts';
import { type SurfaceOptions, SurfaceSystem } from '../surface/system.ts';
import type { SolvedBody } from './body.ts';
import { directPath, pointAt, pointsOf, type Vectors } from './elements.ts';

/** A triangle whose centre is within this many edges of a source is cut into PIECES² parts. */
const CLOSE = 1.5;
const PIECES = 4;

/** The shares of the three corners in each point of the three-point rule on each of those parts. */
const SHARES = Array.from({ length: PIECES * PIECES }, (_, part) => {
  const [i, j] = [Math.floor(part / PIECES), part % PIECES];
  return [
    [1, 1],
    [4, 1],
    [1, 4],
  ].map(([a, b]) => {
    const [u, v] = [(i + a / 6) / PIECES, (j + b / 6) / PIECES];
    return i + j < PIECES ? [1 - u - v, u, v] : [u + v - 1, 1 - u, 1 - v];
  });
}).flat();

/** Sheet metal as the surface solver has it. */
export function sheetBody(model: SurfaceModel, frequencyHz: number, solver?: SurfaceOptions): SolvedBody {
  const system = new SurfaceSystem(model, frequencyHz, solver);
  const { corners, halves, count } = system.basis;
  const ends = (corner: number) => beside(corner).map((end) => cornerOf(corners, end));
  const edges = Array.from({ length: corners.length / 3 }, (_, corner) => distance(ends(corner)[0], ends(corner)[1]));
  const cells = Float64Array.from(edges, (_, i) => (edges[i] + edges[beside(i)[0]] + edges[beside(i)[1]]) / 3);
  const points = corners.map((_, i) => pointPart(corners, Math.floor(i / 3), i % 3));
  const termPoints = new Uint32Array(6 * count).map((_, i) => 3 * Math.floor(halves[Math.floor(i / 3)] / 3) + (i % 3));
  const moments = new Float64Array(18 * count).map((_, i) => {
    const half = Math.floor(i / 9);
    return (half & 1 ? -1 : 1) * momentPart(corners, halves[half], termPoints[Math.floor(i / 3)], i % 3);
  });
  const starts = Array.from({ length: count }, (_, i) => halves[2 * i]);
  const direct = directPath(wavenumber(frequencyHz));
  const fine = new Float64Array(3 * SHARES.length);
  const [fineField, coarseField] = [complexMatrix(fine.length, 1), complexMatrix(9, 1)];
  return {
    points,
    cells,
    gaps: pointsOf(starts.map((corner) => between(ends(corner)[0], ends(corner)[1], 0.5))),
    widths: Float64Array.from(starts, (corner) => edges[corner]),
    terms: { points: termPoints, moments },
    // The direct field gives way to the linear one that is nearest to it, which linear currents cannot tell from it.
    refine(source, field) {
      for (let first = 0; first < corners.length; first += 9) {
        let square = 0;
        for (let at = first, axis = 0; axis < 3; axis++, at++) {
          square += ((corners[at] + corners[at + 3] + corners[at + 6]) / 3 - source.centre[axis]) ** 2;
        }
        if (square > (CLOSE * cells[first / 3]) ** 2) continue;
        for (let i = 0; i < fine.length; i++) {
          const [shares, at] = [SHARES[Math.floor(i / 3)], first + (i % 3)];
          fine[i] = shares[0] * corners[at] + shares[1] * corners[at + 3] + shares[2] * corners[at + 6];
        }
        for (const { re, im } of [fineField, coarseField]) im.set(re.fill(0));
        direct(source, fine, fineField);
        direct(source, points.subarray(first, first + 9), coarseField);
        for (let i = 0; i < 9; i++) {
          let [re, im] = [-coarseField.re[i], -coarseField.im[i]];
          for (let j = 0, corner = Math.floor(i / 3); j < SHARES.length; j++) {
            const weight = (6 * SHARES[j][corner] - 1) / SHARES.length;
            re += weight * fineField.re[3 * j + (i % 3)];
            im += weight * fineField.im[3 * j + (i % 3)];
          }
          field.re[first + i] += re;
          field.im[first + i] += im;
        }
      }
    },
    solve: (voltages, ground, liftM) => system.solve(voltages, ground, liftM),
  };
}

/** For each triangle, the real and imaginary parts of Jx, Jy and Jz at its centre, times `factor`. */
export function surfaceCurrentsOf(
  { vertices, triangles }: SurfaceMesh,
  { re, im }: Vectors,
  factor: number,
): Float64Array {
  const currents = new Float64Array(2 * triangles.length);
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((i) => pointAt(vertices, triangles[first + i]));
    const share = (2 * factor) / norm(cross(minus(b, a), minus(c, a)));
    for (let i = 0; i < 9; i++) {
      currents[2 * (first + (i % 3))] += share * re[3 * first + i];
      currents[2 * (first + (i % 3)) + 1] += share * im[3 * first + i];
    }
  }
  return currents;
}
