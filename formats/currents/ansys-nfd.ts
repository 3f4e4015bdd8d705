// Ansys's near-field source: a descriptor (.and) that gives the box and names a table (.nfd) for each frequency.
import { Z0 } from '../../core/constants.ts';
import type { Box } from '../../core/fields/box.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { indicesOf, placeOf, pointCount, type Side } from '../../core/radiation/lattice.ts';

export interface BoxFields {
  readonly frequencyHz: number;
  /** In metres from the centre of the range. */
  readonly box: Box;
  /** On each side, a row for the middle of each cell: x, y and z of E, then of Z0·H, in V/m. */
  readonly sides: readonly (Side & { readonly fields: ComplexMatrix })[];
}

const gigahertz = (frequencyHz: number): string => `${Number((frequencyHz / 1e9).toPrecision(12))}GHz`;

/** Metres, V/m and A/m, as peak phasors for exp(+jωt). */
export function* nfdText({ frequencyHz, sides }: BoxFields): Generator<string> {
  const columns = ['Ex', 'Ey', 'Ez', 'Hx', 'Hy', 'Hz'].map((name) => `${name}(real, imag)`);
  yield `#Index, X, Y, Z, ${columns.join(', ')}\nFrequencies 1\nFrequency ${gigahertz(frequencyHz)}\n`;
  let index = 0;
  for (const side of sides) {
    const { re, im } = side.fields;
    const rows = Array.from({ length: pointCount(side) }, (_, point) => {
      const values = columns.flatMap((_, part) => [re, im].map((of) => of[6 * point + part] / (part < 3 ? 1 : Z0)));
      const place = placeOf(side, indicesOf(side, point)).map((at) => at.toFixed(7));
      return `${++index},${place},${values.map((value) => value.toExponential(6))}\n`;
    });
    yield rows.join('');
  }
}

/** `table` is the name of the .nfd file, in the same folder. */
export function andText({ frequencyHz, box }: BoxFields, table: string): string {
  const triple = (of: (low: number, high: number) => number): string =>
    [0, 2, 4].map((i) => `${Number((1e3 * of(box[i], box[i + 1])).toFixed(4))}mm`).join(',');
  const keys = {
    type: 'nfd',
    fields: 'EH',
    fsweep: gigahertz(frequencyHz),
    geometry: 'box',
    center: triple((low, high) => (low + high) / 2),
    size: triple((low, high) => high - low),
  };
  const block = (name: string, lines: readonly string[]): string =>
    `$begin '${name}'\n${lines.map((line) => `\t${line}\n`).join('')}$end '${name}'\n`;
  return (
    block(
      'NearFieldHeader',
      Object.entries(keys).map(([key, value]) => `${key}='${value}'`),
    ) + block('NearFieldData', [`FreqData("${keys.fsweep}","${table}")`])
  );
}
