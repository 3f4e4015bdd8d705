import { wavenumber, Z0 } from '../core/constants.ts';
import type { Field } from '../core/fields/field.ts';
import { rounded } from '../core/units.ts';
import type { Lines } from './bytes/lines.ts';
import { Printer } from './bytes/printer.ts';
import { numbersOf, readRows } from './bytes/rows.ts';
import { evenStep, phiColumns, unevenRefusal, valuesAt } from './canonical/layout.ts';
import { fromCircular, fromLudwig3 } from './canonical/polarisation.ts';
import { checkSampleCount, Samples } from './canonical/samples.ts';
import type { Block, Format, Warn } from './format.ts';
import { quoted } from './refusal.ts';
import { levelRemark } from './relative-levels.ts';
import { statedFrequency } from './stated-frequency.ts';

/** A file's far field has |F|² as gain for 4π W; times this it is in volts. Its near field is also divided by k. */
const VOLTS = Math.sqrt(2 * Z0);
const HEADER = 'V_INI V_INC V_NUM C ICOMP ICUT NCOMP';

/** ICOMP kinds that keep the power and lose the phase. */
const WITHOUT_PHASE: Record<number, string> = {
  4: 'the major and minor axes of the polarisation ellipse',
  9: 'the total magnitude and a ratio',
};

const isHeader = (numbers: readonly number[]): boolean =>
  numbers.length === 7 && [2, 4, 5, 6].every((at) => Number.isInteger(numbers[at]));

function recognises(head: string): boolean {
  const rows = head.trimStart().split('\n', 6).map(numbersOf);
  const isLookAlike = (row: number[], i: number): boolean =>
    i > 0 && row.length === 5 && Number.isInteger(row[2]) && rows[i + 1]?.length === 4;
  return rows.some(isHeader) || rows.some(isLookAlike);
}

/** Takes a cut's line of text, which may be blank, and its line of numbers. */
async function nextHeader(lines: Lines): Promise<{ text: string; numbers: number[] }> {
  let text = '';
  for (let taken = 0; ; taken++) {
    const line = await lines.nextFilled(`the line ${HEADER}`);
    const numbers = numbersOf(line);
    if (isHeader(numbers)) return { text, numbers };
    if (numbers.length === 5) {
      throw lines.refusal(
        `this looks like a TICRA .cut file but is not one: a cut starts with a line of text and the seven numbers ${HEADER}, and here are five`,
      );
    }
    if (numbers.length >= 4 || taken >= 4)
      throw lines.refusal(`expected a new cut, with ${HEADER}, not ${quoted(line)}`);
    text += ` ${line}`;
  }
}

function checkKinds(lines: Lines, icomp: number, icut: number, ncomp: number, warn: Warn): void {
  if (icut !== 1 && icut !== 2) throw lines.refusal(`ICUT must be 1 (polar) or 2 (conical), not ${icut}`);
  if (ncomp !== 2 && ncomp !== 3) throw lines.refusal(`NCOMP must be 2 or 3, not ${ncomp}`);
  if (![1, 2, 3, 4, 9].includes(Math.abs(icomp))) {
    const what = Math.abs(icomp) >= 5 && Math.abs(icomp) <= 8 ? 'holds only ratios of components' : 'is not known';
    throw lines.refusal(`ICOMP ${icomp} ${what}, so the field cannot be recovered; export with ICOMP 1, 2 or 3`);
  }
  if (icomp < 0) warn('other-frame', 'ICOMP is negative: its components refer to other axes, which were not applied');
}

/** At a pole, GRASP's conical cuts repeat the Eθ and Eφ of φ = 0 for every φ. They are turned to each φ here. */
function turnRepeatedPole(samples: Samples, count: number): void {
  const rows = [...samples.rows(samples.count - count)];
  const [{ numbers, at }] = rows;
  const isRepeated = rows.every((row) =>
    [0, 1, 2, 3].every((part) => row.numbers[row.at + part] === numbers[at + part]),
  );
  if (count < 2 || !isRepeated) return;
  for (const row of rows) fromLudwig3(row.numbers, row.at, row.thetaDeg === 0 ? row.phiDeg : -row.phiDeg);
}

async function read(lines: Lines, warn: Warn): Promise<Block[]> {
  const blocks: Block[] = [];
  let set: { samples: Samples; layout: string; constants: Set<string> } | undefined;
  while ((await lines.peekFilled()) !== undefined) {
    const { text, numbers } = await nextHeader(lines);
    const [start, step, count, constant, icomp, icut, ncomp] = numbers;
    checkKinds(lines, icomp, icut, ncomp, warn);
    checkSampleCount(lines, count);
    const kind = Math.abs(icomp);
    const frequencyHz = statedFrequency(text);
    const layout = `${kind} ${icut} ${ncomp}`;
    const key = constant.toFixed(5).replace(/^-(?=0\.0+$)/, '');
    const isNewFrequency = frequencyHz !== undefined && frequencyHz !== blocks.at(-1)?.frequencyHz;
    if (!set || set.layout !== layout || set.constants.has(key) || isNewFrequency) {
      set = { samples: new Samples(lines), layout, constants: new Set() };
      const cause = `ICOMP ${icomp} holds ${WITHOUT_PHASE[kind]}, with no phase, so the field cannot be recovered; export with ICOMP 1, 2 or 3`;
      blocks.push({
        kind: ncomp === 3 ? 'near-field' : 'far-field',
        mayBeOtherKind: ncomp === 3,
        frequencyHz,
        content: set.samples,
        perWavenumber: ncomp === 3,
        powerOnly: kind in WITHOUT_PHASE ? lines.refusal(cause) : undefined,
      });
    }
    set.constants.add(key);
    const { samples } = set;
    await readRows(lines, { width: 2 * ncomp, count }, (row, i) => {
      const thetaDeg = icut === 1 ? start + i * step : constant;
      const phiDeg = icut === 1 ? constant : start + i * step;
      for (let part = 0; part < 4; part++) row[part] *= kind === 9 && part >= 2 ? 0 : VOLTS;
      if (kind === 2) fromCircular(row, 0);
      if (kind === 2 || kind === 3) fromLudwig3(row, 0, phiDeg);
      samples.add(thetaDeg, phiDeg, row);
    });
    if (kind === 1 && icut === 2 && constant % 180 === 0) turnRepeatedPole(samples, count);
  }
  return blocks;
}

/** Polar cuts of Eθ and Eφ; conical ones where θ is uneven or single. */
function* write(fields: readonly Field[], warn: Warn): Generator<Uint8Array> {
  const out = new Printer();
  const isNear = fields[0].kind === 'near-field';
  if (isNear)
    warn('filled-in', 'the radial component was filled in with zeros, and the format has no place for the radius');
  for (const field of fields) {
    const { frequencyHz, grid, values } = field;
    const thetas = grid.thetaDeg.map((deg, row) => ({ deg, at: valuesAt(field, row, 0) }));
    const phis = phiColumns(grid, false).map(({ deg, column }) => ({ deg, at: 4 * column }));
    const isPolar = (evenStep(grid.thetaDeg) ?? 0) > 0 || evenStep(phis.map(({ deg }) => deg)) === undefined;
    const [along, across] = isPolar ? [thetas, phis] : [phis, thetas];
    const step = evenStep(along.map(({ deg }) => deg));
    if (step === undefined) throw unevenRefusal('.cut', 'θ or in φ');
    const unit = VOLTS * (isNear && frequencyHz ? wavenumber(frequencyHz) : 1);
    const title = `Field data in cuts${levelRemark(fields)}${frequencyHz ? `, Freq [GHz]: ${rounded(frequencyHz / 1e9, 15)}` : ''}\n`;
    for (const cut of across) {
      out.text(title);
      out.column(along[0].deg);
      out.column(step);
      out.ascii(` ${along.length}`);
      out.column(cut.deg);
      out.ascii(` 1 ${isPolar ? 1 : 2} ${isNear ? 3 : 2}\n`);
      for (const { at } of along) {
        for (let part = 0; part < (isNear ? 6 : 4); part++)
          out.column(part < 4 ? values[cut.at + at + part] / unit : 0);
        out.ascii('\n');
        if (out.full) yield out.take();
      }
    }
  }
  yield out.take();
}

/** TICRA pattern cuts. */
export const format: Format = { name: 'ticra-cut', recognises, read, write };
