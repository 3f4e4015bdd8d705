import type { Field } from '../core/fields/field.ts';
import { rounded } from '../core/units.ts';
import { ORDER_LIMIT } from '../core/waves/angular.ts';
import { modeIndex, type SphericalWaves, zeroWaves } from '../core/waves/expansion.ts';
import type { Lines } from './bytes/lines.ts';
import { Printer } from './bytes/printer.ts';
import { nextNumbers, numbersOf, readRows } from './bytes/rows.ts';
import { countBlock, reserveSamples } from './canonical/samples.ts';
import { fillSphere } from './canonical/sphere.ts';
import type { Block, Format, Warn } from './format.ts';
import { FILE_LIMITS } from './limits.ts';
import { quoted } from './refusal.ts';
import { levelRemark } from './relative-levels.ts';
import { getQ, setFromQ } from './sph/conversion.ts';
import { expandField } from './sph/sampling.ts';
import { statedFrequency } from './stated-frequency.ts';

const isCounts = (numbers: readonly number[]): boolean =>
  (numbers.length === 4 || numbers.length === 5) && numbers.every(Number.isInteger);

function recognises(head: string): boolean {
  const rows = head.split('\n', 10).map(numbersOf);
  const hasFiveReals = rows[4]?.length === 5 && rows[5]?.length === 5;
  return (
    isCounts(rows[2] ?? []) &&
    rows[0].length !== 3 &&
    (hasFiveReals || rows[8]?.length === 2 || (rows.length < 10 && rows[3]?.length !== 4))
  );
}

/** The modes of one |m| in the order of the file: n rising, and −m before +m. */
function modesOf(size: number, order: number): [number, number][] {
  const modes: [number, number][] = [];
  for (let n = Math.max(1, size); n <= order; n++) for (const m of size === 0 ? [0] : [-size, size]) modes.push([n, m]);
  return modes;
}

/** The eight header lines count by position, and any of the free ones may be blank. Some blanks may be taken already. */
async function readHeader(lines: Lines, blanks: number, warn: Warn): Promise<[number, number, number | undefined]> {
  const texts: string[] = new Array(Math.min(blanks, 2)).fill('');
  const take = async (): Promise<string> => {
    const line = await lines.next();
    if (line === undefined) throw lines.refusal('the file ends within the eight header lines of a block');
    return line;
  };
  let line = await take();
  for (let taken = 0; texts.length < 2 || !isCounts(numbersOf(line)); taken++, line = await take()) {
    if (taken >= 2) throw lines.refusal(`expected NTHE NPHI NMAX MMAX to start a block, not ${quoted(line)}`);
    texts.push(line);
  }
  const [, , order, mostM] = numbersOf(line);
  if (order > ORDER_LIMIT) throw lines.refusal(`NMAX ${order} is beyond the limit of mode order ${ORDER_LIMIT}`);
  if (order < 1 || mostM < 0 || mostM > order) {
    throw lines.refusal(`NMAX must be 1 or more and MMAX from 0 to NMAX, not ${order} and ${mostM}`);
  }
  const fourth = await take();
  if (/^\s*rotation angles[^=]*=.*[1-9]/i.test(fourth.slice(0, 200).replace(/e[+-]?\d+/gi, ''))) {
    warn('other-frame', `its header has ${quoted(fourth, 80)}; the waves were read in their own axes`);
  }
  for (let skipped = 0; skipped < 4; skipped++) await take();
  return [order, mostM, [fourth, ...texts].map(statedFrequency).find(Boolean)];
}

async function readBlock(lines: Lines, blanks: number, warn: Warn): Promise<Block> {
  const [order, mostM, frequencyHz] = await readHeader(lines, blanks, warn);
  countBlock(lines);
  reserveSamples(lines, order * (order + 2));
  const groups: Float64Array[] = [];
  let [total, worst, worstLine] = [0, 0, 0];
  for (let size = 0; size <= mostM; size++) {
    const [m, statedPower] = await nextNumbers(lines, 2, `the line "m POWERM" for m = ${size}`);
    if (m !== size) throw lines.refusal(`expected the group of m = ${size}, not ${m}`);
    const [line, count] = [lines.number, size === 0 ? order : 2 * (order - size + 1)];
    const q = new Float64Array(4 * count);
    let power = 0;
    await readRows(lines, { width: 4, count }, (row, i) => {
      q.set(row, 4 * i);
      power += (row[0] ** 2 + row[1] ** 2 + row[2] ** 2 + row[3] ** 2) / 2;
      if (!(power <= FILE_LIMITS.magnitude ** 2))
        throw lines.refusal(`a value is beyond the limit of ${FILE_LIMITS.magnitude}`);
    });
    groups.push(q);
    total += power;
    if (Math.abs(power - statedPower) > worst) [worst, worstLine] = [Math.abs(power - statedPower), line];
  }
  if (worst > 1e-3 * total) {
    warn(
      'power-check',
      `POWERM on line ${worstLine} is not half the sum of |Q|² below it; the file may be damaged or scaled otherwise`,
    );
  }
  const waves = (): SphericalWaves => {
    const all = zeroWaves(order, frequencyHz);
    for (const [size, q] of groups.entries()) {
      for (const [i, [n, m]] of modesOf(size, order).entries()) setFromQ(all, n, m, q, 4 * i);
    }
    return all;
  };
  return { frequencyHz, content: { order, waves } };
}

async function read(lines: Lines, warn: Warn): Promise<Block[]> {
  const blocks: Block[] = [];
  for (let end = 0; (await lines.peekFilled()) !== undefined; end = lines.number) {
    blocks.push(await readBlock(lines, lines.number - end, warn));
  }
  return blocks;
}

function highestM({ order, te, tm }: SphericalWaves): number {
  const isUsed = ([n, m]: [number, number]): boolean =>
    [te, tm].some((part) => part[modeIndex(n, m)] !== 0 || part[modeIndex(n, m) + 1] !== 0);
  let size = order;
  while (size > 1 && !modesOf(size, order).some(isUsed)) size--;
  return size;
}

/** The blocks of a .sph file, in true watts. */
export function* printWaves(blocks: Iterable<SphericalWaves>, remark = ''): Generator<Uint8Array> {
  const out = new Printer();
  for (const waves of blocks) {
    const { order, frequencyHz } = waves;
    const mostM = highestM(waves);
    const ranges = '  0.0000  180.00  0.0000  359.99  0.0000';
    const header = [
      `Spherical waves written by roadfield${remark}${frequencyHz ? `, Freq [GHz]: ${rounded(frequencyHz / 1e9, 15)}` : ''}`,
      'SWE',
      [2 * order, 2 * mostM + 2, order, mostM].map((count) => String(count).padStart(6)).join(''),
      'Rotation angles (Theta, Phi, Chi)=(0.00000, 0.00000, 0.00000)',
      ranges,
      ranges,
      'unused',
      'unused',
    ];
    out.text(`${header.join('\n')}\n`);
    for (let size = 0; size <= mostM; size++) {
      const modes = modesOf(size, order);
      const q = new Float64Array(4 * modes.length);
      for (const [i, [n, m]] of modes.entries()) getQ(waves, n, m, q, 4 * i);
      out.ascii(String(size).padStart(6));
      out.column(q.reduce((sum, part) => sum + part * part, 0) / 2);
      for (let at = 0; at < q.length; at++) {
        if (at % 4 === 0) out.ascii('\n');
        out.column(q[at]);
        if (out.full) yield out.take();
      }
      out.ascii('\n');
    }
  }
  yield out.take();
}

function* expansions(fields: readonly Field[], warn: Warn): Generator<SphericalWaves> {
  for (const field of fields) {
    yield expandField(field.kind === 'far-field' ? fillSphere(field, 'a .sph file', warn) : field, warn);
  }
}

/** TICRA spherical wave coefficients, as GRASP, CHAMP and Feko write them. */
export const format: Format = {
  name: 'ticra-sph',
  recognises,
  read,
  roundsFrequency: true,
  write: (fields, warn) => printWaves(expansions(fields, warn), levelRemark(fields)),
};
