// A body as the correction sees it, whether of sheet metal or of wires.
import type { Ground } from '../../core/grounds/ground.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import type { Dipoles, Element, Path, Points, Vectors } from './elements.ts';

export interface SolvedBody {
  /** Its currents are dipoles here. */
  readonly points: Points;
  /** The size of the mesh at each of those. */
  readonly cells: Float64Array;
  /** Where each unknown current crosses a gap that can take a voltage, and the gap's width. */
  readonly gaps: Points;
  readonly widths: Float64Array;
  /** Each unknown has the same number of terms: a point, and the moment there of 1 A. */
  readonly terms: { readonly points: Uint32Array; readonly moments: Float64Array };
  /** Mends the field of a source at the points that lie too near it to stand for their surroundings. */
  refine?(source: Element, field: Vectors): void;
  /** The unknowns (rows) for each column of voltages, in free space or over a ground, with the body raised by `liftM`. */
  solve(voltages: ComplexMatrix, ground: Ground | undefined, liftM?: number): Promise<ComplexMatrix>;
}

/** Adds the voltage that a field at the body's points puts on each unknown. */
export function addVoltages({ terms, widths }: SolvedBody, field: Vectors, out: Vectors, first = 0, stride = 1): void {
  const { points, moments } = terms;
  const { re: fieldRe, im: fieldIm } = field;
  const each = points.length / widths.length;
  for (let unknown = 0, term = 0; unknown < widths.length; unknown++) {
    let re = 0;
    let im = 0;
    for (const end = term + each; term < end; term++) {
      const at = 3 * points[term];
      const x = moments[3 * term];
      const y = moments[3 * term + 1];
      const z = moments[3 * term + 2];
      re += x * fieldRe[at] + y * fieldRe[at + 1] + z * fieldRe[at + 2];
      im += x * fieldIm[at] + y * fieldIm[at + 1] + z * fieldIm[at + 2];
    }
    out.re[first + unknown * stride] += re;
    out.im[first + unknown * stride] += im;
  }
}

/** The voltage on each unknown from 1 A in each source: a row for each of the one, and a column for each of the other. */
export function voltagesFrom(
  body: SolvedBody,
  sources: readonly Element[],
  path: Path,
  rows: 'unknowns' | 'sources',
): ComplexMatrix {
  const [unknowns, count] = [body.widths.length, sources.length];
  const voltages = rows === 'sources' ? complexMatrix(count, unknowns) : complexMatrix(unknowns, count);
  const field = complexMatrix(body.points.length, 1);
  for (const [i, source] of sources.entries()) {
    field.re.fill(0);
    field.im.fill(0);
    path(source, body.points, field);
    body.refine?.(source, field);
    if (rows === 'sources') addVoltages(body, field, voltages, i * unknowns);
    else addVoltages(body, field, voltages, i, count);
  }
  return voltages;
}

/** One column of the unknowns, as dipoles. */
export function dipolesOn({ points, terms, widths }: SolvedBody, currents: Vectors): Dipoles {
  const moments = complexMatrix(points.length, 1);
  const each = terms.points.length / widths.length;
  for (const [term, point] of terms.points.entries()) {
    for (let axis = 0; axis < 3; axis++) {
      moments.re[3 * point + axis] += terms.moments[3 * term + axis] * currents.re[Math.floor(term / each)];
      moments.im[3 * point + axis] += terms.moments[3 * term + axis] * currents.im[Math.floor(term / each)];
    }
  }
  return { points, moments };
}
