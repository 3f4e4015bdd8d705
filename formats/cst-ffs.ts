import { Z0 } from '../core/constants.ts';
import { InputError } from '../core/errors.ts';
import type { Field } from '../core/fields/field.ts';
import { formatCount } from '../core/limits.ts';
import { patternIntegral } from '../core/metrics/directivity.ts';
import type { Lines } from './bytes/lines.ts';
import { Printer } from './bytes/printer.ts';
import { nextNumbers, numbersOf, readRows } from './bytes/rows.ts';
import { phiColumns, valuesAt } from './canonical/layout.ts';
import { checkSampleCount, Samples } from './canonical/samples.ts';
import { fillSphere } from './canonical/sphere.ts';
import { type Block, type Format, frequencyFor, requireFarFields, type Warn } from './format.ts';
import { FILE_LIMITS } from './limits.ts';
import { quoted } from './refusal.ts';
import { levelRemark } from './relative-levels.ts';

const LABEL = /^\s*\/\//;
const USUAL_FRAME = [0, 0, 0, 0, 0, 1, 1, 0, 0];

const nextValues = (lines: Lines): Promise<string | undefined> =>
  lines.seek((line) => line.trim() !== '' && !LABEL.test(line));

/** Writers word the labels differently, so the numbers above the first row are told apart by their order. */
async function readHeader(lines: Lines): Promise<{ frame: number[]; frequenciesHz: number[]; counts: number[] }> {
  const values: number[] = [];
  for (;;) {
    const line = await nextValues(lines);
    if (line === undefined) throw lines.refusal('the file ends before its first row of field values');
    const numbers = numbersOf(line);
    if (numbers.length === 6) break;
    await lines.next();
    if (numbers.length === 0 && !/^\s*far\s*field\s*$/i.test(line)) {
      throw lines.refusal(`expected numbers or the data type Farfield, not ${quoted(line)}`);
    }
    if (values.length + numbers.length > 4 * FILE_LIMITS.blocks + 13) {
      throw lines.refusal(`the file has more frequencies than the limit of ${formatCount(FILE_LIMITS.blocks)}`);
    }
    values.push(...numbers);
  }
  const counts = values.splice(-2);
  // The version, the count of frequencies and the nine numbers of the frame; older and other writers leave some out.
  for (const [version, frame] of [
    [1, 9],
    [0, 9],
    [1, 0],
    [0, 0],
  ]) {
    const powers = values.slice(version + 1 + frame);
    if (powers.length === 0 || powers.length !== 4 * (values.length === 5 ? 1 : values[version])) continue;
    const frequenciesHz = powers.filter((_, i) => i % 4 === 3);
    if (frequenciesHz.some((frequency) => frequency <= 0)) throw lines.refusal('a frequency above is not above zero');
    return { frame: frame ? values.slice(version + 1, version + 10) : USUAL_FRAME, frequenciesHz, counts };
  }
  throw lines.refusal(
    'the header above should hold the version, the count of frequencies, position and axes, three powers and a frequency for each, and the two sample counts',
  );
}

async function read(lines: Lines, warn: Warn): Promise<Block[]> {
  const header = await readHeader(lines);
  const { frame } = header;
  let { counts } = header;
  const [position, zAxis, xAxis] = [0, 3, 6].map((at) => frame.slice(at, at + 3).join(' '));
  const isMoved = frame.some((value, i) => Math.abs(value - USUAL_FRAME[i]) > 1e-9);
  if (isMoved) {
    const place = `position (${position}), z axis (${zAxis}) and x axis (${xAxis})`;
    warn(
      'other-frame',
      `the source has ${place}; its field was read in those axes, with the phase referred to that position`,
    );
  }
  const metadata = isMoved ? { position, z_axis: zAxis, x_axis: xAxis } : undefined;
  const blocks: Block[] = [];
  for (const frequencyHz of header.frequenciesHz) {
    if (numbersOf((await nextValues(lines)) ?? '').length !== 6) {
      counts = await nextNumbers(lines, 2, `the counts of φ and θ for frequency ${blocks.length + 1}`);
    }
    const samples = new Samples(lines);
    const count = checkSampleCount(lines, ...counts);
    await readRows(lines, { width: 6, count, comment: LABEL }, (row) => samples.add(row[1], row[0], row, 2));
    blocks.push({ kind: 'far-field', frequencyHz, metadata, content: samples });
  }
  const rest = await nextValues(lines);
  if (rest !== undefined)
    throw lines.refusal(`${quoted(rest)} follows the last row that is announced`, lines.number + 1);
  return blocks;
}

function* write(given: readonly Field[], warn: Warn): Generator<Uint8Array> {
  requireFarFields(given, '.ffs');
  const frequenciesHz = given.map((field) => frequencyFor(field, '.ffs'));
  const fields = given.map((field) => fillSphere(field, 'a .ffs file', warn));
  if (fields.some(({ grid }) => grid.phiDeg[0] !== 0)) throw new InputError('a .ffs file needs φ to start at 0°');
  // Only the radiated power is known, so the antenna is written as matched and lossless.
  const powers = fields.map((field, i) => {
    const watts = (patternIntegral(field) ?? 0) / (2 * Z0);
    return [watts, watts, watts, frequenciesHz[i]].map((value) => `${value.toExponential(14)}\n`).join('');
  });
  const header = [
    `CST Farfield Source File${levelRemark(fields)}`,
    'Version:\n3.0',
    'Data Type\nFarfield',
    `#Frequencies\n${fields.length}`,
    'Position\n0.0 0.0 0.0',
    'zAxis\n0.0 0.0 1.0',
    'xAxis\n1.0 0.0 0.0',
    `Radiated/Accepted/Stimulated Power , Frequency\n${powers.join('\n')}`,
  ];
  const out = new Printer();
  out.text(`// ${header.join('\n\n// ')}\n`);
  for (const field of fields) {
    const { grid, values } = field;
    const columns = phiColumns(grid, true);
    out.text(`\n// >> Total #phi samples, total #theta samples\n${columns.length} ${grid.thetaDeg.length}\n`);
    out.text('\n// >> Phi, Theta, Re(E_Theta), Im(E_Theta), Re(E_Phi), Im(E_Phi):\n');
    for (const { deg, column } of columns) {
      for (const [row, thetaDeg] of grid.thetaDeg.entries()) {
        out.column(deg);
        out.column(thetaDeg);
        for (let part = 0; part < 4; part++) out.column(values[valuesAt(field, row, column) + part]);
        out.ascii('\n');
        if (out.full) yield out.take();
      }
    }
  }
  yield out.take();
}

/** CST far-field sources. */
export const format: Format = {
  name: 'cst-ffs',
  recognises: (head) => /^[ \t]*\/\/[^\n]*(?:Far\s?field Source|#\s?Frequencies|#\s?phi samples|Radiated)/im.test(head),
  read,
  write,
};
