// Short current elements and their fields. In this folder the ground is at z = 0, as in a model of the body.
import { Z0 } from '../../core/constants.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { type ComplexMatrix, complexMatrix, type Matrix } from '../../core/kernels/matrix.ts';
import { multiply } from '../../core/kernels/multiply.ts';

/** As a source it has the moment I·span; as an observer it reads the voltage E·span. */
export interface Element {
  readonly centre: Vector3;
  readonly span: Vector3;
}

/** Adds to `out` the voltage on each observer (a row) from 1 A in each source (a column). Both come from `flatten`. */
export type Propagator = (observers: Float64Array, sources: Float64Array, out: ComplexMatrix) => void;

const OBSERVERS_A_BLOCK = 64;

/** Centre and span of each element in turn. */
export const flatten = (elements: readonly Element[]): Float64Array =>
  Float64Array.from(elements.flatMap(({ centre, span }) => [...centre, ...span]));

/** The field of a Hertzian dipole in free space. */
export function directPath(k: number): Propagator {
  return (observers, sources, { re, im }) => {
    for (let o = 0, at = 0; o < observers.length; o += 6) {
      const [x, y, z, ux, uy, uz] = observers.subarray(o, o + 6);
      for (let s = 0; s < sources.length; s += 6, at++) {
        const dx = x - sources[s];
        const dy = y - sources[s + 1];
        const dz = z - sources[s + 2];
        const r = Math.sqrt(dx * dx + dy * dy + dz * dz);
        const parallel = ux * sources[s + 3] + uy * sources[s + 4] + uz * sources[s + 5];
        const radial =
          ((ux * dx + uy * dy + uz * dz) * (sources[s + 3] * dx + sources[s + 4] * dy + sources[s + 5] * dz)) / (r * r);
        const near = 1 / (k * r);
        const a = parallel - radial + near * near * (3 * radial - parallel);
        const b = near * (3 * radial - parallel);
        // −jkZ0/(4πr)·exp(−jkr)·(a + jb)
        const size = (k * Z0) / (4 * Math.PI * r);
        const cos = size * Math.cos(k * r);
        const sin = size * Math.sin(k * r);
        re[at] += b * cos - a * sin;
        im[at] -= a * cos + b * sin;
      }
    }
  };
}

/** The matrix from currents in the sources to voltages on the observers, along all the paths. */
export function interaction(
  observers: readonly Element[],
  sources: readonly Element[],
  paths: readonly Propagator[],
): ComplexMatrix {
  const matrix = complexMatrix(observers.length, sources.length);
  for (const path of paths) path(flatten(observers), flatten(sources), matrix);
  return matrix;
}

/** That matrix times one column of currents, without ever holding all of it. */
export function induced(
  observers: readonly Element[],
  sources: readonly Element[],
  currents: Matrix,
  path: Propagator,
): ComplexMatrix {
  const voltages = complexMatrix(observers.length, 1);
  const flat = flatten(sources);
  for (let first = 0; first < observers.length; first += OBSERVERS_A_BLOCK) {
    const some = observers.slice(first, first + OBSERVERS_A_BLOCK);
    const block = complexMatrix(some.length, sources.length);
    path(flatten(some), flat, block);
    const { re, im = [] } = multiply(block, currents);
    voltages.re.set(re, first);
    voltages.im.set(im, first);
  }
  return voltages;
}
