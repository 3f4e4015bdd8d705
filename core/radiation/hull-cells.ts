import { Z0 } from '../constants.ts';
import { indicesOf, placeOf, pointCount } from './lattice.ts';
import type { RadiationPicture } from './picture.ts';
import { PARTS } from './plane-waves.ts';

/** The hull as rectangles whose corners run anticlockwise from outside. Those of one side share their points. */
export interface HullCells {
  readonly points: Float64Array;
  readonly cells: Uint32Array;
  /** For each cell, the real and imaginary parts of x, y and z: of J in A/m, and of M in V/m. */
  readonly electric: Float64Array;
  readonly magnetic: Float64Array;
  /** For each cell, √(|J|² + |M/Z0|²) in A/m. */
  readonly density: Float64Array;
}

export function hullCells({ sides }: RadiationPicture): HullCells {
  const [points, cells, electric, magnetic, density]: number[][] = [[], [], [], [], []];
  for (const side of sides) {
    const { axis, sign, counts, currents } = side;
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    const first = points.length / 3;
    for (let i = 0; i <= counts[u]; i++) {
      for (let j = 0; j <= counts[v]; j++)
        points.push(
          ...placeOf(
            side,
            [0, 1, 2].map((each) => (each === u ? i : each === v ? j : 0) - 0.5),
          ),
        );
    }
    for (let cell = 0; cell < pointCount(side); cell++) {
      const indices = indicesOf(side, cell);
      const corner = first + indices[u] * (counts[v] + 1) + indices[v];
      const ring = [corner, corner + counts[v] + 1, corner + counts[v] + 2, corner + 1];
      cells.push(...(sign > 0 ? ring : ring.reverse()));
      const parts = [0, 1, 2, 3, 4, 5].flatMap((part) => [
        currents.re[PARTS * cell + part],
        currents.im[PARTS * cell + part],
      ]);
      electric.push(...parts.slice(0, 6).map((value) => value / Z0));
      magnetic.push(...parts.slice(6));
      density.push(Math.hypot(...parts) / Z0);
    }
  }
  return {
    points: Float64Array.from(points),
    cells: Uint32Array.from(cells),
    electric: Float64Array.from(electric),
    magnetic: Float64Array.from(magnetic),
    density: Float64Array.from(density),
  };
}

/** In dB from the largest, and at least −200. */
export function levelsFromPeak(lengths: Float64Array): Float64Array {
  const peak = lengths.reduce((most, length) => Math.max(most, length), 0) || 1;
  return lengths.map((length) => 20 * Math.log10(Math.max(length / peak, 1e-10)));
}
