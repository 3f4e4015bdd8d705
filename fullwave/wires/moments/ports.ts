// Sources and networks. Whatever is connected to a segment lies across a gap at its centre, in parallel.
import { type Complex, complex, mul } from '../../../core/complex.ts';
import { distance } from '../../../core/fields/vectors.ts';
import { type ComplexMatrix, complexMatrix } from '../../../core/kernels/matrix.ts';
import { multiply } from '../../../core/kernels/multiply.ts';
import { centreOf } from '../model.ts';
import { admittances } from './circuits.ts';
import { LinearSystem } from './lu.ts';
import { AT_CENTRE, type Factored, type Structure, segmentTerms } from './structure.ts';

function addTo({ cols, re, im }: ComplexMatrix, row: number, column: number, value: Complex, factor = 1): void {
  re[row * cols + column] += factor * value.re;
  im[row * cols + column] += factor * value.im;
}

function rowsOf({ cols, re, im }: ComplexMatrix, rows: readonly number[]): ComplexMatrix {
  const picked = complexMatrix(rows.length, cols);
  for (const [i, row] of rows.entries()) {
    picked.re.set(re.subarray(row * cols, (row + 1) * cols), i * cols);
    picked.im.set(im.subarray(row * cols, (row + 1) * cols), i * cols);
  }
  return picked;
}

/**
 * The amplitudes of the basis functions: for each column of `impressed` voltages along the segments with the model's
 * sources switched off, or else for those sources.
 */
export async function excite(
  { model, frequencyHz }: Structure,
  { basis, system }: Factored,
  impressed?: ComplexMatrix,
): Promise<ComplexMatrix> {
  const { segments, networks = [] } = model;
  const feeds = complexMatrix(segments.length, 1);
  for (const [i, { voltage }] of segments.entries()) if (voltage) addTo(feeds, i, 0, voltage);
  const shorted = system.solve(impressed ?? feeds);
  // The gaps whose voltages are not known.
  const gaps = segments.flatMap(({ voltage, current, port }, i) =>
    !voltage && (current || port !== undefined) ? [i] : [],
  );
  if (gaps.length === 0) return shorted;

  const units = complexMatrix(segments.length, gaps.length);
  for (const [column, i] of gaps.entries()) addTo(units, i, column, complex(1));
  const responses = system.solve(units);
  // At each gap, the currents into the wire and into the networks add up to that of its source.
  const admittance = rowsOf(segmentTerms(basis, responses, AT_CENTRE), gaps);
  const excess = rowsOf(segmentTerms(basis, shorted, AT_CENTRE), gaps);
  for (const network of networks) {
    const ends = network.ports.map((name) => segments.findIndex(({ port }) => port === name));
    const apart = distance(centreOf(segments[ends[0]]), centreOf(segments[ends[1]]));
    const entries = admittances(network, frequencyHz, apart);
    for (const [a, b] of [0, 1, 2, 3].map((pair) => [pair >> 1, pair & 1])) {
      const [row, { voltage }, y] = [gaps.indexOf(ends[a]), segments[ends[b]], entries[a + b]];
      if (row < 0) continue;
      if (!voltage) addTo(admittance, row, gaps.indexOf(ends[b]), y);
      else if (!impressed) addTo(excess, row, 0, mul(y, voltage));
    }
  }
  const circuit = new LinearSystem(gaps.length);
  for (const [row, i] of gaps.entries()) {
    if (!impressed) addTo(excess, row, 0, segments[i].current ?? complex(0), -1);
    const { re, im } = rowsOf(admittance, [row]);
    circuit.setRow(row, re, im);
  }
  await circuit.factor();
  const surplus = multiply(responses, circuit.solve(excess)) as ComplexMatrix;
  return {
    ...shorted,
    re: shorted.re.map((value, at) => value - surplus.re[at]),
    im: shorted.im.map((value, at) => value - surplus.im[at]),
  };
}
