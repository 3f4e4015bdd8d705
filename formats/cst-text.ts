import type { Lines } from './bytes/lines.ts';
import { readRows } from './bytes/rows.ts';
import { fromCircular, fromLudwig3, setPolar } from './canonical/polarisation.ts';
import { isOnLudwig3 } from './canonical/poles.ts';
import { Samples } from './canonical/samples.ts';
import type { Block, Format, Warn } from './format.ts';
import { quoted } from './refusal.ts';
import { ELEVATION_AXES } from './table/conventions.ts';

/** Each pair in the order in which it is used: θ then φ, co then cross, right then left. */
const PAIRS = [
  ['theta', 'phi'],
  ['horiz', 'verti'],
  ['copol', 'cross'],
  ['right', 'left'],
];
const ELEVATION_PAIRS = [['elev.', 'azim.']];
const RULE = /^\s*-{5,}\s*$/;

interface Column {
  readonly name: string;
  readonly unit: string;
}

/** Names and units hold padding, so a name ends at its closing bracket. */
function columnsOf(line: string): Column[] {
  return line
    .split(']')
    .slice(0, -1)
    .map((part) => {
      const [name, unit = ''] = part.replace(/\s/g, '').split('[');
      return { name, unit };
    });
}

/** Takes a column's number to an amplitude: dB by 10^(x/20), a field as it is, and a power by its root. */
function amplitudeRule(lines: Lines, { unit }: Column): (value: number) => number {
  if (/A\/m/.test(unit))
    throw lines.refusal('this is the magnetic field; export the electric field, gain or directivity');
  if (/^dB(?:ic?|sm|\(?(?:[muµ]?V(?:\/m)?|W\/m\^?2|m\^?2)\)?)?$/i.test(unit)) {
    const scale = /^dB\(?mV/.test(unit) ? 1e-3 : /^dB\(?[uµ]V/.test(unit) ? 1e-6 : 1;
    return (level) => scale * 10 ** (level / 20);
  }
  if (!/^(?:V|V\/m|W\/m\^?2|m\^?2|)$/.test(unit)) throw lines.refusal(`the unit ${quoted(unit)} is not known`);
  return (value) => {
    if (value < 0) throw lines.refusal(`a magnitude is ${value}, but its unit is not dB`);
    return unit.startsWith('V') ? value : Math.sqrt(value);
  };
}

async function readTable(lines: Lines, warn: Warn): Promise<Block> {
  const header = await lines.nextFilled('the column names');
  const headerLine = lines.number;
  const columns = columnsOf(header);
  const place = (name: string): number => columns.findIndex((column) => column.name.toLowerCase() === name);
  const isElevation = place('elev.') >= 0;
  const [theta, phi] = (isElevation ? ELEVATION_PAIRS : PAIRS)[0].map(place);
  if (theta < 0 || phi < 0) {
    throw lines.refusal(
      `expected the columns Theta and Phi, or Elev. and Azim., not ${quoted(header, 30)}; export in spherical coordinates`,
    );
  }
  const placesOf = (names: string[]): number[] =>
    names.flatMap((name) => [place(`abs(${name})`), place(`phase(${name})`)]);
  const pair = (isElevation ? ELEVATION_PAIRS : PAIRS).find((names) => !placesOf(names).includes(-1));
  if (!pair) {
    throw lines.refusal(
      `the field needs Abs and Phase of ${isElevation ? 'Elev. and Azim., or an export in spherical coordinates' : 'Theta and Phi, Horiz and Verti, Copol and Cross, or Left and Right'}`,
    );
  }
  const parts = placesOf(pair);
  const notDegrees = [theta, phi, parts[1], parts[3]].map((at) => columns[at]).find(({ unit }) => !/^deg/i.test(unit));
  if (notDegrees) throw lines.refusal(`${quoted(notDegrees.name)} must be in degrees, not ${quoted(notDegrees.unit)}`);
  const amplitudes = [parts[0], parts[2]].map((at) => amplitudeRule(lines, columns[at]));
  if (pair[0] === 'copol') {
    warn('polarisation-assumed', 'the file does not give the direction of Copol; it was taken as Ludwig-3 along x');
  }
  if (isElevation) warn('other-frame', ELEVATION_AXES);
  if (columns[parts[0]].unit.includes('V/m'))
    warn('unscaled', "its V/m hold at a distance that the file does not state; CST's usual 1 m was taken");
  const total = columns.findIndex(({ name }, at) => /^abs\(/i.test(name) && !parts.includes(at));
  const samples = new Samples(lines);
  const sample = new Float64Array(4);
  let peak = -Infinity;
  await readRows(lines, { width: columns.length, needed: [theta, phi, ...parts], comment: RULE }, (row) => {
    for (const i of [0, 1]) setPolar(sample, 2 * i, amplitudes[i](row[parts[2 * i]]), row[parts[2 * i + 1]]);
    if (pair[0] === 'right') fromCircular(sample, 0);
    // The unit vector of elevation is that of θ, reversed.
    if (isElevation) for (const part of [0, 1]) sample[part] = 0 - sample[part];
    samples.add(isElevation ? 90 - row[theta] : row[theta], row[phi], sample);
    if (row[total] > peak) peak = row[total];
  });
  if (samples.count === 0) throw lines.refusal('no rows follow the column names', headerLine);
  const ludwig3 = pair[0] === 'right' ? isOnLudwig3(samples) : pair[0] !== 'theta' && !isElevation;
  if (ludwig3) for (const { numbers, at, phiDeg } of samples.rows()) fromLudwig3(numbers, at, phiDeg);
  const doubt =
    'Left and Right may be built on θ and φ or on Ludwig-3, and the samples at θ = 0 do not show which; export linear components';
  const quantity = columns[total]?.name.slice(4, -1) ?? 'level';
  const { unit } = columns[parts[0]];
  const isRatio = /^(?:dBi?)?$/i.test(unit);
  const statedDb = /^dB/i.test(columns[total]?.unit ?? '') ? peak : 10 * Math.log10(peak);
  return {
    kind: 'far-field',
    content: samples,
    metadata: /V/.test(unit) ? undefined : { level: `|F|^2 is ${quantity} of the CST export, not volts squared` },
    statedPeak: isRatio && Number.isFinite(statedDb) ? { quantity, db: statedDb } : undefined,
    powerOnly: ludwig3 === undefined ? lines.refusal(doubt, headerLine) : undefined,
  };
}

async function read(lines: Lines, warn: Warn): Promise<Block[]> {
  const blocks: Block[] = [];
  while ((await lines.peekFilled()) !== undefined) blocks.push(await readTable(lines, warn));
  return blocks;
}

/** The ASCII export of a CST far-field plot. */
export const format: Format = {
  name: 'cst-text',
  recognises: (head) => /^\s*[\w.]+ *\[deg\.? *\][ \t]+[\w.]+ *\[deg\.? *\][ \t]+Abs\(/i.test(head),
  read,
};
