import { DEG } from '../../core/constants.ts';
import type { Lines } from '../bytes/lines.ts';
import { lineText } from '../bytes/lines.ts';
import { scanRow } from '../bytes/rows.ts';
import { parseNumber } from '../bytes/scanner.ts';
import { fromCartesian, setPolar } from '../canonical/polarisation.ts';
import { checkSampleCount, reserveSamples, Samples } from '../canonical/samples.ts';
import { quoted } from '../refusal.ts';

/** More lines than stand between any table's title and its first row. */
const MOST_HEADING_LINES = 12;

/** Reads the table under a title: heading lines, then rows up to the first line that is none. */
async function readTable(
  lines: Lines,
  widths: readonly number[],
  onRow: (row: Float64Array, tokens: number) => boolean,
  onHeading?: (line: string) => void,
): Promise<void> {
  const row = new Float64Array(13);
  const title = lines.number;
  let isOpen = false;
  const hasEnded = await lines.each((bytes, start, end) => {
    const tokens = scanRow(bytes, start, end, row);
    if (tokens === 0 || Number.isNaN(row[0])) {
      const line = lineText(bytes, start, end);
      if (isOpen && /^\s*-?(?:\d|nan)/.test(line))
        throw lines.refusal(`${quoted(line, 120)} is not a row of this table`);
      if (isOpen || lines.number > title + MOST_HEADING_LINES || /DATA CARD|- FREQUENCY -/.test(line)) return false;
      onHeading?.(line);
      return true;
    }
    isOpen = true;
    if (widths.includes(tokens) && onRow(row, tokens)) return true;
    throw lines.refusal(`${quoted(lineText(bytes, start, end), 120)} is not a row of this table, with finite numbers`);
  });
  if (!hasEnded) throw lines.refusal(`the file ends within the table that starts on line ${title}`);
}

const allFinite = (row: Float64Array, from: number, to: number): boolean => {
  for (let at = from; at < to; at++) if (Number.isNaN(row[at])) return false;
  return true;
};

/** The first `kept` numbers of each row of SEGMENTATION DATA or CURRENTS AND LOCATION, by segment number. */
export async function readSegmentTable(lines: Lines, width: number, kept: number): Promise<Map<number, number[]>> {
  const rows = new Map<number, number[]>();
  await readTable(lines, [width], (row) => {
    reserveSamples(lines, 4);
    rows.set(row[0], Array.from(row.subarray(0, kept)));
    return allFinite(row, 0, width);
  });
  return rows;
}

/** RADIATION PATTERNS, as r·E in volts. */
export async function readPattern(lines: Lines): Promise<Samples> {
  const samples = new Samples(lines);
  const sample = new Float64Array(4);
  let [scale, turnDeg] = [1, 0];
  const onHeading = (line: string): void => {
    if (!line.includes('EXP(-JKR)/R')) return;
    const [, size = '', phase = ''] = /\/R\s*[:=]\s*(\S+)\s+AT PHASE\s*:?\s*(\S+)/.exec(line) ?? [];
    [scale, turnDeg] = [1 / (parseNumber(size) ?? 0), -(parseNumber(phase) ?? Number.NaN)];
    if (!Number.isFinite(scale + turnDeg)) throw lines.refusal(`${quoted(line)} gives no factor for the range`);
  };
  // SENSE is blank at a null, so the fields are counted from the right.
  const onRow = (row: Float64Array, tokens: number): boolean => {
    const isWhole = tokens === 12 ? Number.isNaN(row[7]) : !Number.isNaN(row[7]);
    if (!isWhole || Number.isNaN(row[1]) || !allFinite(row, tokens - 4, tokens)) return false;
    for (let at = 0; at < 4; at += 2)
      setPolar(sample, at, scale * row[tokens - 4 + at], row[tokens - 3 + at] + turnDeg);
    samples.add(row[0], row[1], sample);
    return true;
  };
  await readTable(lines, [11, 12], onRow, onHeading);
  return samples;
}

/**
 * NEAR ELECTRIC FIELDS for the card `NE 1 Nr Nφ Nθ r φ θ Δr Δφ Δθ`, by radius. The rows are Cartesian and lose φ at
 * the poles, so their angles come from the card.
 */
export async function readNearField(lines: Lines, card: readonly number[]): Promise<Map<number, Samples>> {
  const [, radii, phis, thetas, firstRadius, firstPhi, firstTheta, radiusStep, phiStep, thetaStep] = card;
  const count = checkSampleCount(lines, radii, phis, thetas);
  const byRadius = new Map<number, Samples>();
  const xyz = new Float64Array(6);
  let index = 0;
  await readTable(lines, [9], (row) => {
    if (!allFinite(row, 0, 9)) return false;
    const radiusM = Number((firstRadius + (index % radii) * radiusStep).toPrecision(12));
    const phiDeg = firstPhi + (Math.floor(index / radii) % phis) * phiStep;
    const thetaDeg = firstTheta + Math.floor(index++ / (radii * phis)) * thetaStep;
    const [sinTheta, cosTheta] = [Math.sin(thetaDeg * DEG), Math.cos(thetaDeg * DEG)];
    const [sinPhi, cosPhi] = [Math.sin(phiDeg * DEG), Math.cos(phiDeg * DEG)];
    const across = radiusM * sinTheta;
    const miss = Math.hypot(row[0] - across * cosPhi, row[1] - across * sinPhi, row[2] - radiusM * cosTheta);
    if (!(miss <= 2e-4 * (1 + radiusM))) throw lines.refusal('this point is not where the NE card above puts it');
    if (radiusM === 0) return true;
    for (let at = 0; at < 6; at += 2) setPolar(xyz, at, row[3 + at], row[4 + at]);
    fromCartesian(xyz, thetaDeg, phiDeg);
    const samples = byRadius.get(radiusM) ?? new Samples(lines);
    byRadius.set(radiusM, samples);
    samples.add(thetaDeg, phiDeg, xyz);
    return true;
  });
  if (index !== count) throw lines.refusal(`the table has ${index} rows, and its NE card asks for ${count}`);
  return byRadius;
}
