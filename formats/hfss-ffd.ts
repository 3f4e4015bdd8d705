import { InputError } from '../core/errors.ts';
import type { Field } from '../core/fields/field.ts';
import type { Lines } from './bytes/lines.ts';
import { Printer } from './bytes/printer.ts';
import { expectEnd, nextNumbers, numbersOf, readRows } from './bytes/rows.ts';
import { evenStep, phiColumns, unevenRefusal, valuesAt } from './canonical/layout.ts';
import { poleSpread } from './canonical/poles.ts';
import { checkSampleCount, Samples } from './canonical/samples.ts';
import { type Block, type Format, frequencyFor, requireFarFields, type Warn } from './format.ts';
import { quoted } from './refusal.ts';
import { inHertz } from './stated-frequency.ts';

/** Start, stop and count, with both ends included. */
type Axis = readonly number[];

const angleAt = ([start, stop, count]: Axis, i: number): number =>
  count === 1 ? start : start + ((stop - start) * i) / (count - 1);

function recognises(head: string): boolean {
  const [theta, phi] = head.trimStart().split(/\n+/, 2).map(numbersOf);
  return theta.length === 3 && phi?.length === 3;
}

/** Rows carry no angles. A file that fails the pole test with φ fastest and passes it with θ fastest is not read. */
function checkLoopOrder(lines: Lines, samples: Samples, theta: Axis, phi: Axis, firstLine: number): void {
  const [rows, columns] = [theta[2], phi[2]];
  const pole = Array.from({ length: rows }, (_, row) => Math.abs(angleAt(theta, row)) < 1e-6).indexOf(true);
  if (pole < 0 || rows < 2 || columns < 4) return;
  const [phiFastest, thetaFastest] = [0, 1].map(() => new Float64Array(4 * columns));
  let index = 0;
  for (const { numbers, count } of samples.pages) {
    for (let at = 0; at < 4 * count; at += 4, index++) {
      if (Math.floor(index / columns) === pole) phiFastest.set(numbers.subarray(at, at + 4), 4 * (index % columns));
      if (index % rows === pole) thetaFastest.set(numbers.subarray(at, at + 4), 4 * Math.floor(index / rows));
    }
  }
  const grid = { thetaDeg: [0], phiDeg: Array.from({ length: columns }, (_, column) => angleAt(phi, column)) };
  const power = (values: Float64Array): number => values.reduce((sum, part) => sum + part * part, 0);
  // The other order's pole may be one vector, or a null where this order's is not.
  const otherFits = (poleSpread(grid, thetaFastest) ?? 0) < 1e-3 || power(thetaFastest) < 1e-8 * power(phiFastest);
  const isNull = power(phiFastest) <= 1e-4 * power(thetaFastest);
  if (!isNull && otherFits && (poleSpread(grid, phiFastest) ?? 0) > 0.2) {
    throw lines.refusal(
      'the rows from here on run with θ fastest, going by the pole; in a .ffd file φ must',
      firstLine,
    );
  }
}

async function readBlock(lines: Lines, theta: Axis, phi: Axis, frequencyHz?: number): Promise<Block> {
  const count = checkSampleCount(lines, theta[2], phi[2]);
  const [samples, firstLine] = [new Samples(lines), lines.number + 1];
  await readRows(lines, { width: 4, count }, (row, i) => {
    samples.add(angleAt(theta, Math.floor(i / phi[2])), angleAt(phi, i % phi[2]), row);
  });
  checkLoopOrder(lines, samples, theta, phi, firstLine);
  return { kind: 'far-field', frequencyHz, content: samples };
}

async function read(lines: Lines): Promise<Block[]> {
  const theta = await nextNumbers(lines, 3, 'start, stop and count of θ');
  checkSampleCount(lines, theta[2]);
  const phi = await nextNumbers(lines, 3, 'start, stop and count of φ');
  checkSampleCount(lines, theta[2], phi[2]);
  const third = (await lines.peekFilled()) ?? '';
  const announced = /^\s*freq(?:uencies|s)?[\s,;]+(\d+)[\s,;]*$/i.exec(third.slice(0, 200))?.[1];
  if (announced) await lines.next();
  const count = announced ? (numbersOf(announced)[0] ?? 0) : 1;
  checkSampleCount(lines, theta[2], phi[2], count);
  const blocks: Block[] = [];
  while (blocks.length < count) {
    let frequencyHz: number | undefined;
    if (/^\s*freq/i.test(third)) {
      const line = await lines.nextFilled(`frequency ${blocks.length + 1} of ${count}`);
      const [, digits = '', unit] =
        /^\s*frequency[\s,;]+(\S+?)(?:\s*([kmg]?hz))?[\s,;]*$/i.exec(line.slice(0, 200)) ?? [];
      frequencyHz = inHertz(digits, unit);
      if (!frequencyHz) throw lines.refusal(`expected "Frequency" and a number of hertz, not ${quoted(line)}`);
    }
    blocks.push(await readBlock(lines, theta, phi, frequencyHz));
  }
  await expectEnd(lines);
  return blocks;
}

function* write(fields: readonly Field[], warn: Warn): Generator<Uint8Array> {
  requireFarFields(fields, '.ffd');
  const [{ grid }] = fields;
  if (fields.some((field) => JSON.stringify(field.grid) !== JSON.stringify(grid))) {
    throw new InputError('a .ffd file has one grid, and these fields differ in theirs; pick one with --block');
  }
  const columns = phiColumns(grid, true);
  const out = new Printer();
  for (const [name, axis] of Object.entries({ θ: grid.thetaDeg, φ: columns.map(({ deg }) => deg) })) {
    if (evenStep(axis) === undefined) throw unevenRefusal('.ffd', name);
    out.text(`${axis[0]} ${axis.at(-1)} ${axis.length}\n`);
  }
  const isStated = fields.length > 1 || fields[0].frequencyHz !== undefined;
  if (isStated) out.text(`Frequencies ${fields.length}\n`);
  else warn('not-stated', 'no frequency is known, so the file has the frequency-independent form');
  for (const field of fields) {
    if (isStated) out.text(`Frequency ${frequencyFor(field, '.ffd').toExponential(14)}\n`);
    for (const row of grid.thetaDeg.keys()) {
      for (const { column } of columns) {
        for (let part = 0; part < 4; part++) out.column(field.values[valuesAt(field, row, column) + part]);
        out.ascii('\n');
        if (out.full) yield out.take();
      }
    }
  }
  yield out.take();
}

/** HFSS far-field data. */
export const format: Format = { name: 'hfss-ffd', recognises, read, write };
