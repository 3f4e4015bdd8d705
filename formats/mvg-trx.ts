import { DEG } from '../core/constants.ts';
import type { Lines } from './bytes/lines.ts';
import { expectEnd, nextNumbers, numbersOf, readRows } from './bytes/rows.ts';
import { parseNumber } from './bytes/scanner.ts';
import { checkSampleCount, Samples } from './canonical/samples.ts';
import type { Block, Format, Warn } from './format.ts';
import { quoted } from './refusal.ts';

const HERTZ = 5;
const RADIANS = 7;
const MOST_ENTRIES = 10_000;

interface Axis {
  /** In lower case. */
  readonly name: string;
  readonly line: number;
  readonly code: number;
  readonly count: number;
  /** Rows from one of its values to the next: the first axis is slowest. */
  stride: number;
  at(index: number): number;
}

/** The three kinds of file, by their stored columns. `mix` gives Eθ and Eφ from the two of them. */
const KINDS = [
  { names: ['polarv', 'polarh'], mix: [1, 0, 0, 1], rule: 'continuous' },
  { names: ['polar1', 'polar2'], mix: [1, 1, 1, -1].map((sign) => sign * Math.SQRT1_2), rule: 'continuous' },
  { names: ['etheta', 'ephi'], mix: [1, 0, 0, -1], rule: 'folded' },
] as const;

const letters = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

async function readAxis(lines: Lines): Promise<Axis> {
  const name = letters(await lines.nextFilled('the name of an axis'));
  const text = await lines.nextFilled('the range of an axis');
  const [range, spacing, listed = ''] = text.split(/\b(LIN|LIST)\b/i);
  const [code, count, start, stop] = numbersOf(range);
  const list = spacing?.toUpperCase() === 'LIST' ? numbersOf(listed) : undefined;
  if (stop === undefined || !spacing || (list && list.length !== count)) {
    throw lines.refusal(`expected code, count, start, stop, and LIN or a LIST of the values, not ${quoted(text)}`);
  }
  checkSampleCount(lines, count);
  const at = (i: number): number => list?.[i] ?? (count === 1 ? start : start + ((stop - start) * i) / (count - 1));
  return { name, line: lines.number, code, count, stride: 1, at };
}

async function readHeader(lines: Lines): Promise<{ parameters: Map<string, number>; axes: Axis[]; columns: string[] }> {
  await lines.nextFilled('TRXV5');
  const counts: number[] = [];
  for (const what of ['axes', 'stored columns', 'derived columns', 'parameters']) {
    const [count] = await nextNumbers(lines, 1, `the number of ${what}`);
    if (!Number.isInteger(count) || count < 0 || count > MOST_ENTRIES) {
      throw lines.refusal(`the number of ${what} must be a whole number up to ${MOST_ENTRIES}, not ${count}`);
    }
    counts.push(count);
  }
  const parameters = new Map<string, number>();
  for (let i = 0; i < counts[3]; i++) {
    const line = await lines.nextFilled('a parameter');
    const [, name, text = ''] = /^\s*\S+\s+([^=\s][^=]*)=(.*)$/s.exec(line) ?? [];
    const value = parseNumber(text.trim());
    if (value !== undefined) parameters.set(letters(name), value);
  }
  const axes: Axis[] = [];
  for (let i = 0; i < counts[0]; i++) axes.push(await readAxis(lines));
  for (let i = axes.length - 2; i >= 0; i--) axes[i].stride = axes[i + 1].stride * axes[i + 1].count;
  const columns: string[] = [];
  for (let i = 0; i < counts[1] + counts[2]; i++) {
    columns.push(letters(await lines.nextFilled('the name of a column')));
    await lines.nextFilled('the codes of a column');
  }
  return { parameters, axes, columns: columns.slice(0, counts[1]) };
}

/** θ in degrees from a probe's number. */
function probeAngles(lines: Lines, axis: Axis, parameters: Map<string, number>): (probe: number) => number {
  const [first, between] = [parameters.get('firstprobeangle'), parameters.get('anglebetweenprobes')];
  if (first === undefined || !between) {
    throw lines.refusal('a Probe axis needs the parameters FirstProbeAngle and AngleBetweenProbes', axis.line);
  }
  // Parameters carry no unit. No arch spans less than 7°, and none more than 7 radians.
  const span = Math.max(Math.abs(first), Math.abs(between) * Math.max(1, axis.at(axis.count - 1) - 1));
  return (probe) => (first + (probe - 1) * between) / (span < 7 ? DEG : 1);
}

async function read(lines: Lines, warn: Warn): Promise<Block[]> {
  const { parameters, axes, columns } = await readHeader(lines);
  const placesOf = (names: readonly string[]): number[] =>
    names.flatMap((name) => ['re', 'im'].map((part) => columns.findIndex((column) => column.startsWith(name + part))));
  const kind = KINDS.find(({ names }) => !placesOf(names).includes(-1));
  if (!kind) {
    throw lines.refusal(
      'the stored columns above must be the real and imaginary parts of Polar H and Polar V, of Polar 1 and Polar 2, or of E(Theta) and E(Phi)',
    );
  }
  const named = (pattern: RegExp): Axis | undefined => axes.find(({ name }) => pattern.test(name));
  const [theta, phi] = [named(/^(?:theta|elevation|probe)/), named(/^(?:phi|azimuth)/)];
  if (!theta || !phi) throw lines.refusal('the axes above must include Theta, Elevation or Probe, and Phi or Azimuth');
  const degreesOf = (axis: Axis): ((value: number) => number) => {
    if (axis.name.startsWith('probe')) return probeAngles(lines, axis, parameters);
    if (axis.code !== RADIANS)
      throw lines.refusal(`an angle's unit code must be 7, radians, not ${axis.code}`, axis.line);
    return (radians) => radians / DEG;
  };
  const [thetaDeg, phiDeg] = [degreesOf(theta), degreesOf(phi)];
  const others = axes.filter((axis) => axis !== theta && axis !== phi && axis.count > 1);
  const [frequency, radius] = [named(/^freq/), named(/^r(?:adius)?$/)];
  if (frequency && frequency.code !== HERTZ)
    throw lines.refusal(`the frequency's unit code must be 5, hertz, not ${frequency.code}`, frequency.line);
  const unknown = others.find((axis) => axis !== frequency && axis !== radius);
  if (unknown)
    warn(
      'unknown-axis',
      `each value of the axis ${quoted(unknown.name)} on line ${unknown.line} was read as a block of its own`,
    );
  const isFar = kind.rule === 'folded' && !radius;
  const indexOn = (axis: Axis, row: number): number => Math.floor(row / axis.stride) % axis.count;
  const measure = (axis: Axis | undefined, row: number, digits: number): number | undefined => {
    const value = axis && Number(axis.at(indexOn(axis, row)).toPrecision(digits));
    if (axis && !(value && value > 0 && value < Infinity))
      throw lines.refusal(`the ${axis.name} must be above zero`, axis.line);
    return value;
  };
  // The radius is stored in single precision.
  const archRadiusM = Math.max(0, Number((parameters.get('archradius') ?? 0).toPrecision(7))) || undefined;
  const [places, { mix }] = [placesOf(kind.names), kind];
  const blocks = new Map<number, Block & { content: Samples }>();
  const sample = new Float64Array(4);
  const count = checkSampleCount(lines, ...axes.map((axis) => axis.count));
  await readRows(lines, { width: columns.length, count, needed: places }, (row, i) => {
    const key = others.reduce((sum, axis) => sum * axis.count + indexOn(axis, i), 0);
    const block = blocks.get(key) ?? {
      kind: isFar ? 'far-field' : 'near-field',
      frequencyHz: measure(frequency, i, 13),
      radiusM: isFar ? undefined : (measure(radius, i, 13) ?? archRadiusM),
      metadata: { level: 'as the MVG export has it; gain needs a reference antenna' },
      content: new Samples(lines, kind.rule),
    };
    blocks.set(key, block);
    for (let part = 0; part < 4; part++) {
      sample[part] = mix[part & 2] * row[places[part & 1]] + mix[(part & 2) + 1] * row[places[2 + (part & 1)]];
    }
    block.content.add(thetaDeg(theta.at(indexOn(theta, i))), phiDeg(phi.at(indexOn(phi, i))), sample);
  });
  await expectEnd(lines);
  return [...blocks.values()];
}

/** The text export of MVG (Satimo) ranges: raw and re-exported near fields, and far fields. */
export const format: Format = { name: 'mvg-trx', recognises: (head) => /^\s*TRXV\d/i.test(head), read };
