import { type Field, samplePower } from '../../core/fields/field.ts';
import type { Lines } from '../bytes/lines.ts';
import { Printer } from '../bytes/printer.ts';
import { numbersOf, readRows } from '../bytes/rows.ts';
import { phiColumns, valuesAt } from '../canonical/layout.ts';
import { checkSampleCount, countBlock, Samples } from '../canonical/samples.ts';
import type { Block, Warn } from '../format.ts';
import { quoted } from '../refusal.ts';
import { levelRemark } from '../relative-levels.ts';
import { inHertz } from '../stated-frequency.ts';

const COMPONENTS = ['Re(Etheta)', 'Im(Etheta)', 'Re(Ephi)', 'Im(Ephi)'];
const COMMENT = /^\s*\*\*/;
const MOST_HEADER_LINES = 1000;

/** The keys of a block, in lower case, and its column names. */
interface Header {
  readonly keys: Map<string, string>;
  readonly names: string[];
  readonly frequencyHz?: number;
  readonly count?: number;
}

/** Whether a text starts with the keys of a Feko block. */
export function hasFekoKeys(head: string): boolean {
  return /^[ \t]*#(?:#File Type:[^\n]*field|No\. of \w+ Samples:)/im.test(head);
}

/** Takes the lines above a block's rows. Undefined when the file ends with no further block. */
async function readHeader(lines: Lines): Promise<Header | undefined> {
  const keys = new Map<string, string>();
  let [names, counts]: [string[], number[]] = [[], []];
  let frequencyHz: number | undefined;
  for (;;) {
    const line = (await lines.seek((text) => text.trim() !== '' && !COMMENT.test(text)))?.trim();
    if (line === undefined && keys.size + names.length === 0) return undefined;
    if (line === undefined) throw lines.refusal('the file ends within the header of a block');
    if (!line.startsWith('#')) {
      if (names.length > 0) break;
      const cause = keys.size > 0 ? 'comes before any column names' : 'stands where a new block should start';
      throw lines.refusal(`${quoted(line)} ${cause}`, lines.number + 1);
    }
    await lines.next();
    const [, key, value] = /^#+([^:"]{1,80}):(.*)$/s.exec(line)?.map((part) => part.trim()) ?? [];
    // Quoted names can touch, so they are split at the quotes.
    if (!key && names.length === 0) names = [...line.matchAll(/"([^"]*)"/g)].map(([, name]) => name.trim());
    if (!key) continue;
    if (keys.size >= MOST_HEADER_LINES) throw lines.refusal(`the header has more than ${MOST_HEADER_LINES} keys`);
    keys.set(key.toLowerCase(), value);
    if (/^no\. of .* samples$/i.test(key)) {
      counts = [checkSampleCount(lines, ...counts, numbersOf(value)[0] ?? 0)];
    } else if (/^frequency$/i.test(key)) {
      frequencyHz = inHertz(value);
      if (!frequencyHz) throw lines.refusal(`the frequency must be a number of hertz above zero, not ${quoted(value)}`);
    }
  }
  return { keys, names, frequencyHz, count: counts[0] };
}

/** What a block says of its request, and of any axes of its own. */
function metadataOf({ keys }: Header, warn: Warn): Block['metadata'] {
  const usual = { origin: '0,0,0', 'u-vector': '1,0,0', 'v-vector': '0,1,0' };
  const moved = Object.entries(usual).flatMap(([key, value]) => {
    const stated = keys.get(key);
    return stated && numbersOf(stated.replace(/[()]/g, ' ')).join() !== value ? [[key, stated]] : [];
  });
  if (moved.length > 0) {
    const stated = moved.map(([key, value]) => `${key} ${quoted(value)}`).join(', ');
    warn('other-frame', `a request has axes of its own (${stated}); its field was read in those axes`);
  }
  const request = keys.get('request name');
  const entries = [...(request ? [['request', request]] : []), ...moved];
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The blocks of a .ffe or .efe file. One with several radii gives a block for each. */
export async function readBlocks(lines: Lines, kind: Field['kind'], warn: Warn): Promise<Block[]> {
  const blocks: Block[] = [];
  let passedOver: Error | undefined;
  for (let header = await readHeader(lines); header; header = await readHeader(lines)) {
    const { names, count, frequencyHz, keys } = header;
    const place = (name: string): number => names.findIndex((other) => other.toLowerCase() === name.toLowerCase());
    const wanted = [...COMPONENTS, 'Theta', 'Phi', ...(kind === 'near-field' ? ['Radius'] : [])];
    const needed = wanted.map(place);
    const shape = { width: names.length, count, comment: COMMENT };
    if (needed.includes(-1)) {
      countBlock(lines);
      const system = keys.get('coordinate system') ?? 'spherical';
      const cause = /^spherical$/i.test(system)
        ? `has no column "${wanted[needed.indexOf(-1)]}"; only an electric field is read`
        : `is in ${quoted(system)} coordinates; only spherical ones are read`;
      passedOver ??= lines.refusal(`the block ${cause}`);
      await readRows(lines, { ...shape, needed: [0] }, () => {});
      continue;
    }
    const total = names.findIndex((name) => /^(?:directivity|.*gain)\(total\)$/i.test(name));
    const byRadius = new Map<number, Samples>();
    const sample = new Float64Array(4);
    let peakDb = -Infinity;
    await readRows(lines, { ...shape, needed }, (row) => {
      const radiusM = kind === 'near-field' ? row[needed[6]] : 1;
      if (radiusM < 0) throw lines.refusal(`the radius must not be negative, as ${radiusM} is`);
      // A request often starts at the centre, where there is no sphere.
      if (radiusM === 0) return;
      const samples = byRadius.get(radiusM) ?? new Samples(lines);
      if (samples.count === 0) byRadius.set(radiusM, samples);
      for (let part = 0; part < 4; part++) sample[part] = row[needed[part]];
      samples.add(row[needed[4]], row[needed[5]], sample);
      if (total >= 0 && row[total] > peakDb) peakDb = row[total];
    });
    const statedPeak = peakDb > -Infinity ? { quantity: names[total], db: peakDb } : undefined;
    const metadata = metadataOf(header, warn);
    for (const [radiusM, content] of byRadius) {
      blocks.push({ kind, frequencyHz, ...(kind === 'near-field' && { radiusM }), metadata, statedPeak, content });
    }
  }
  if (passedOver && blocks.length === 0) throw passedOver;
  if (passedOver) warn('passed-over', `a block was passed over: ${passedOver.message.slice(lines.path.length + 2)}`);
  return blocks;
}

/** What differs between a .ffe and an .efe block. */
export interface BlockLayout {
  readonly frequencyHz: number;
  readonly resultType: string;
  readonly radiusM?: number;
  /** Takes |F|² to directivity, for the three columns of that. */
  readonly perPower?: number;
}

export function* printBlocks(
  fileType: string,
  fields: readonly Field[],
  layoutOf: (field: Field) => BlockLayout,
): Generator<Uint8Array> {
  const out = new Printer();
  out.text(`##File Type: ${fileType}\n##File Format: 4\n** Written by roadfield${levelRemark(fields)}\n`);
  for (const field of fields) {
    const { frequencyHz, resultType, radiusM, perPower } = layoutOf(field);
    const { grid, values } = field;
    const columns = phiColumns(grid, true);
    const names = [
      ...(radiusM ? ['Radius', 'Theta', 'Phi', 'Re(Er)', 'Im(Er)'] : ['Theta', 'Phi']),
      ...COMPONENTS,
      ...(perPower ? ['Theta', 'Phi', 'Total'].map((part) => `Directivity(${part})`) : []),
    ];
    const header = [
      `Frequency: ${frequencyHz.toExponential(14).toUpperCase()}`,
      'Coordinate System: Spherical',
      ...(radiusM ? ['No. of Radius Samples: 1'] : []),
      `No. of Theta Samples: ${grid.thetaDeg.length}`,
      `No. of Phi Samples: ${columns.length}`,
      `Result Type: ${resultType}`,
      'No. of Header Lines: 1',
      names.map((name) => `"${name}"`.padStart(22)).join(''),
    ];
    out.text(`\n#${header.join('\n#')}\n`);
    const level = (power: number): void => out.column(Math.max(-999.99, 10 * Math.log10((perPower ?? 0) * power)));
    for (const { deg, column } of columns) {
      for (const [row, thetaDeg] of grid.thetaDeg.entries()) {
        const at = valuesAt(field, row, column);
        for (const lead of radiusM ? [radiusM, thetaDeg, deg, 0, 0] : [thetaDeg, deg]) out.column(lead);
        for (let part = 0; part < 4; part++) out.column(values[at + part]);
        if (perPower) {
          for (const part of [at, at + 2]) level(values[part] ** 2 + values[part + 1] ** 2);
          level(samplePower(values, at / 4));
        }
        out.ascii('\n');
        if (out.full) yield out.take();
      }
    }
  }
  yield out.take();
}
