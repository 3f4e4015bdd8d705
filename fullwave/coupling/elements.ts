// Short current elements and their fields. In this folder the ground is at z = 0, as in a model of the body.
import { Z0 } from '../../core/constants.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';

/** As a source it has the moment I·span; as an observer it reads the voltage E·span. */
export interface Element {
  readonly centre: Vector3;
  readonly span: Vector3;
}

/** x, y and z of each point in turn. */
export type Points = Float64Array;

/** A complex vector at each of some points: x, y and z of each in turn. */
export type Vectors = Pick<ComplexMatrix, 're' | 'im'>;

/** Moments in A·m. */
export interface Dipoles {
  readonly points: Points;
  readonly moments: Vectors;
}

/** Adds the field of 1 A in `source` at each point. By reciprocity that is also what it reads of unit dipoles there. */
export type Path = (source: Element, points: Points, field: Vectors) => void;

export const AXES: readonly Vector3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const pointAt = (points: Points, i: number): Vector3 => [points[3 * i], points[3 * i + 1], points[3 * i + 2]];

export const pointsOf = (list: readonly Vector3[]): Points => Float64Array.from(list.flat());

export const shifted = (points: Points, by: Vector3): Points => points.map((part, i) => part + by[i % 3]);

function join(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((total, { length }) => total + length, 0));
  parts.reduce((at, part) => {
    whole.set(part, at);
    return at + part.length;
  }, 0);
  return whole;
}

export function together(...all: Dipoles[]): Dipoles {
  const [re, im] = (['re', 'im'] as const).map((part) => join(all.map(({ moments }) => moments[part])));
  return { points: join(all.map(({ points }) => points)), moments: { re, im } };
}

/** The field of a Hertzian dipole in free space. */
export function directPath(k: number): Path {
  return ({ centre, span }, points, { re, im }) => {
    const [x, y, z] = centre;
    const [px, py, pz] = span;
    for (let at = 0; at < points.length; at += 3) {
      const dx = points[at] - x;
      const dy = points[at + 1] - y;
      const dz = points[at + 2] - z;
      const square = dx * dx + dy * dy + dz * dz;
      const phase = k * Math.sqrt(square);
      const near = 1 / phase;
      // −jkZ0/(4πr)·exp(−jkr) times (1 − n² − jn)·p + (3n² − 1 + 3jn)·(p·r̂)·r̂, for n = 1/kr.
      const size = ((k * k * Z0) / (4 * Math.PI)) * near;
      const waveRe = -size * Math.sin(phase);
      const waveIm = -size * Math.cos(phase);
      const ownRe = (1 - near * near) * waveRe + near * waveIm;
      const ownIm = (1 - near * near) * waveIm - near * waveRe;
      const along = (px * dx + py * dy + pz * dz) / square;
      const radialRe = along * (2 * waveRe - 3 * ownRe);
      const radialIm = along * (2 * waveIm - 3 * ownIm);
      re[at] += ownRe * px + radialRe * dx;
      im[at] += ownIm * px + radialIm * dx;
      re[at + 1] += ownRe * py + radialRe * dy;
      im[at + 1] += ownIm * py + radialIm * dy;
      re[at + 2] += ownRe * pz + radialRe * dz;
      im[at + 2] += ownIm * pz + radialIm * dz;
    }
  };
}

export const bothPaths =
  (first: Path, second: Path): Path =>
  (source, points, field) => {
    first(source, points, field);
    second(source, points, field);
  };

/** What each observer (a row) reads of a unit dipole along x, y and z at each point (three columns). */
export function interaction(observers: readonly Element[], points: Points, path: Path): ComplexMatrix {
  const matrix = complexMatrix(observers.length, points.length);
  for (const [row, observer] of observers.entries()) {
    const [re, im] = [matrix.re, matrix.im].map((part) =>
      part.subarray(row * points.length, (row + 1) * points.length),
    );
    path(observer, points, { re, im });
  }
  return matrix;
}

/** That matrix times the dipoles' moments, without ever holding all of it. */
export function induced(observers: readonly Element[], { points, moments }: Dipoles, path: Path): ComplexMatrix {
  const voltages = complexMatrix(observers.length, 1);
  const { re, im } = complexMatrix(points.length, 1);
  for (const [row, observer] of observers.entries()) {
    path(observer, points, { re: re.fill(0), im: im.fill(0) });
    for (let at = 0; at < re.length; at++) {
      voltages.re[row] += re[at] * moments.re[at] - im[at] * moments.im[at];
      voltages.im[row] += re[at] * moments.im[at] + im[at] * moments.re[at];
    }
  }
  return voltages;
}

/** The dipoles' field at some points. */
export function fieldOf({ points, moments }: Dipoles, at: Points, path: Path): Vectors {
  const [plain, turned] = [moments.re, moments.im].map((spans) => {
    const field = complexMatrix(at.length, 1);
    for (let i = 0; i < points.length / 3; i++)
      path({ centre: pointAt(points, i), span: pointAt(spans, i) }, at, field);
    return field;
  });
  return { re: plain.re.map((re, i) => re - turned.im[i]), im: plain.im.map((im, i) => im + turned.re[i]) };
}
