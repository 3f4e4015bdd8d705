import type { Lines } from './bytes/lines.ts';
import { readRows } from './bytes/rows.ts';
import { parseNumber } from './bytes/scanner.ts';
import { setPolar } from './canonical/polarisation.ts';
import { Samples } from './canonical/samples.ts';
import type { Block, Format, Warn } from './format.ts';
import { FILE_LIMITS } from './limits.ts';
import { quoted } from './refusal.ts';
import { inHertz } from './stated-frequency.ts';

const TABLE = /data starts on next line/i;

/** What the free-form lines above a pair of tables say. */
interface Header {
  section: string;
  isRecognised: boolean;
  readonly frequenciesHz: number[];
  /** The `#pts` of the far-field display, which the tables follow. */
  counts: number[];
  scanEndDeg?: number;
  directivityDb?: number;
}

function noteLine(lines: Lines, line: string, header: Header): void {
  const number = (pattern: RegExp): number | undefined => parseNumber(pattern.exec(line)?.[1] ?? '');
  if (/^Near-field (?:amplitude|phase)/i.test(line))
    throw lines.refusal('this is a near-field export; only far fields are read');
  if (/^(?:Far-field|Near-field|Selected|Measured)/i.test(line)) header.section = line.trim().toLowerCase();
  if (/Eprincipal/i.test(line) && (!/Eprincipal:\s*Linear/i.test(line) || number(/Tau\s*=\s*([-+\d.,]*\d)/i))) {
    throw lines.refusal('only a linear principal polarisation with Tau = 0 is recognised; export with that');
  }
  if (header.section.startsWith('far-field display')) {
    const points = number(/#pts\s*=\s*(\d+)/i);
    header.counts = points ? [...header.counts.slice(-1), points] : header.counts;
  }
  if (/Coordinate system:/i.test(line) && !header.section.startsWith('near-field')) {
    header.isRecognised = /system:\s*Th\w*-Phi\s*;\s*Polarization:\s*L2 Eth-Eph/i.test(line);
    if (!header.isRecognised) {
      throw lines.refusal(
        `${quoted(line, 80)} is not recognised; export with Th-Phi coordinates and L2 Eth-Eph polarisation`,
      );
    }
  }
  const [, digits, unit] = /^\s*\d+\s+([\d.,]+)\s*([kMG]?Hz)/i.exec(line) ?? [];
  const frequencyHz = digits && header.section.startsWith('selected') ? inHertz(digits, unit) : undefined;
  if (frequencyHz && header.frequenciesHz.length < FILE_LIMITS.blocks) header.frequenciesHz.push(frequencyHz);
  if (header.section.startsWith('measured')) header.scanEndDeg ??= number(/Stop\s*=\s*([-+\d.,]*\d)/i);
  header.directivityDb = number(/^Directivity\s*=\s*([-+\d.,]*\d)/i) ?? header.directivityDb;
}

/** Takes the line that opens a table, and gives the places of θ and φ in its rows. */
async function openTable(lines: Lines, name: 'P-pol' | 'X-pol'): Promise<[number, number]> {
  const line = await lines.nextFilled(`the ${name} table; both polarisations are needed`);
  const words = line.slice(0, 300).replace(/\s+/g, '').toLowerCase();
  const first = /^(theta|phi)\(deg\)(?!\1)(?:theta|phi)\(deg\)amp(?:\(db\))?phase/.exec(words)?.[1];
  if (!first || !words.includes(name.toLowerCase())) {
    throw lines.refusal(
      `expected the ${name} table, with Theta(deg), Phi(deg), Amp and Phase, not ${quoted(line, 80)}`,
    );
  }
  return first === 'theta' ? [0, 1] : [1, 0];
}

async function readTables(lines: Lines, header: Header): Promise<Samples> {
  if (!header.isRecognised)
    throw lines.refusal('no "Coordinate system" line above says what the tables hold', lines.number + 1);
  const samples = new Samples(lines, 'folded');
  const sample = new Float64Array(4);
  const amplitude = (levelDb: number): number => {
    if (levelDb > 1000) throw lines.refusal(`an amplitude of ${levelDb} dB is beyond the limit`);
    return 10 ** (levelDb / 20);
  };
  let [theta, phi] = await openTable(lines, 'P-pol');
  const count = await readRows(lines, { width: 4 }, (row) => {
    setPolar(sample, 0, amplitude(row[2]), row[3]);
    samples.add(row[theta], row[phi], sample);
  });
  if (count === 0) throw lines.refusal('the P-pol table has no rows');
  [theta, phi] = await openTable(lines, 'X-pol');
  const partners = samples.rows();
  await readRows(lines, { width: 4, count }, (row) => {
    const { thetaDeg, phiDeg, numbers, at } = partners.next().value;
    if (thetaDeg !== row[theta] || phiDeg !== row[phi]) {
      throw lines.refusal(
        `the P-pol table has θ = ${thetaDeg}°, φ = ${phiDeg}° in this place, and X-pol must match it`,
      );
    }
    setPolar(numbers, at + 2, amplitude(row[2]), row[3]);
  });
  return samples;
}

async function read(lines: Lines, warn: Warn): Promise<Block[]> {
  const blocks: Block[] = [];
  const header: Header = { section: '', isRecognised: false, frequenciesHz: [], counts: [] };
  const isTable = (line: string): boolean => {
    if (line !== '') noteLine(lines, line.slice(0, 300), header);
    return TABLE.test(line);
  };
  while ((await lines.seek(isTable)) !== undefined) {
    const samples = await readTables(lines, header);
    const { scanEndDeg, directivityDb, counts } = header;
    if (counts.length === 2 && counts[0] * counts[1] !== samples.count) {
      warn('row-count', `the header announces ${counts.join(' × ')} samples, and the tables have ${samples.count}`);
    }
    if (scanEndDeg && samples.thetas.degrees.some((theta) => Math.abs(theta) > Math.abs(scanEndDeg))) {
      warn(
        'not-measured',
        `the scan stopped at θ = ${Math.abs(scanEndDeg)}°; the pattern beyond that is not measured data`,
      );
    }
    blocks.push({
      kind: 'far-field',
      frequencyHz: header.frequenciesHz[blocks.length],
      metadata: { level: 'relative to the reference level of the NSI export, not volts' },
      statedPeak: directivityDb === undefined ? undefined : { quantity: 'Directivity', db: directivityDb },
      content: samples,
    });
    header.directivityDb = undefined;
  }
  const { frequenciesHz } = header;
  if (frequenciesHz.length === blocks.length || new Set(frequenciesHz).size < 2) return blocks;
  warn(
    'frequency-unknown',
    `it lists ${frequenciesHz.length} beams for ${blocks.length} patterns, so their frequencies are not known`,
  );
  return blocks.map((block) => ({ ...block, frequencyHz: undefined }));
}

/** The far-field text export of NSI2000. */
export const format: Format = {
  name: 'nsi-text',
  recognises: (head) => TABLE.test(head) || /^(?:NSI2000 V|Far-field (?:amplitude,|display setup))/im.test(head),
  read,
};
