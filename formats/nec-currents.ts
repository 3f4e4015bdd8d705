import { type Complex, complex } from '../core/complex.ts';
import { DEG } from '../core/constants.ts';
import { InputError, within } from '../core/errors.ts';
import type { Vector3 } from '../core/fields/box.ts';
import { formatFrequency } from '../core/units.ts';
import { readText } from './text.ts';

/** One segment of a NEC-2 model, with its current at one frequency. */
export interface NecSegment {
  readonly centre: Vector3;
  readonly span: Vector3;
  readonly radius: number;
  /** A number for the junction at each end, or −1 on the ground. */
  readonly junctions: readonly [number, number];
  readonly current: Complex;
}

/** The output keeps five digits of the frequency, and NEC-2's speed of light is 25 ppm high. */
const TOLERANCE = 1e-4;
const NUMBER = /[-+]?\d+(?:\.\d*)?(?:E[-+]?\d+)?/gi;
const ROW = /^\s*\d[-+\d\s.E]*$/i;

/** The rows of numbers under the heading at line `start`. Neighbouring columns may touch. */
function tableAt(lines: readonly string[], start: number, columns: number): number[][] {
  let at = start + 1;
  while (at < start + 8 && !ROW.test(lines[at] ?? '')) at++;
  const rows: number[][] = [];
  for (; lines[at]?.trim(); at++) {
    const row = ROW.test(lines[at]) ? (lines[at].match(NUMBER) ?? []).map(Number) : [];
    if (row.length !== columns || row[0] !== rows.length + 1 || !row.every(Number.isFinite)) {
      throw new InputError(`line ${at + 1}: expected ${columns} finite numbers for segment ${rows.length + 1}`);
    }
    rows.push(row);
  }
  return rows;
}

/** The ends that meet are listed in a ring. End e of segment i is 2i + e, and a junction takes its ring's first. */
function junctionsOf(geometry: readonly number[][]): number[] {
  const junctions = new Array<number>(2 * geometry.length).fill(Number.NaN);
  for (let first = 0; first < junctions.length; first++) {
    for (let end = first; Number.isNaN(junctions[end]); ) {
      const link = geometry[end >> 1][end % 2 ? 10 : 8];
      if (Math.abs(link) > geometry.length)
        throw new InputError(`segment ${(end >> 1) + 1} joins one that is not listed`);
      junctions[end] = link === (end >> 1) + 1 ? -1 : first;
      if (link === 0 || junctions[end] < 0) break;
      // A negative link joins like ends.
      end = 2 * (Math.abs(link) - 1) + (link < 0 ? end % 2 : 1 - (end % 2));
    }
  }
  return junctions;
}

function parse(lines: readonly string[], frequencyHz: number): NecSegment[] {
  const tables: { frequencyHz: number; geometryAt: number; at: number }[] = [];
  let [stated, geometryAt] = [Number.NaN, -1];
  for (const [at, line] of lines.entries()) {
    if (/-- SURFACE PATCH DATA --/.test(line))
      throw new InputError('it has surface patches, and only wires can be read');
    if (/-- SEGMENTATION DATA --/.test(line)) geometryAt = at;
    const frequency = /^\s*FREQUENCY : *(\S+) MHz/.exec(line);
    if (frequency) stated = Number(frequency[1]) * 1e6;
    if (/-- CURRENTS AND LOCATION --/.test(line) && geometryAt >= 0)
      tables.push({ frequencyHz: stated, geometryAt, at });
  }
  if (tables.length === 0) {
    throw new InputError('it has no table of currents: give the output of nec2c, not its deck, made without a PT card');
  }
  const found = tables.filter((table) => Math.abs(table.frequencyHz / frequencyHz - 1) <= TOLERANCE);
  if (found.length !== 1) {
    const held = [...new Set(tables.map((table) => formatFrequency(table.frequencyHz)))].slice(0, 8).join(', ');
    const wanted = formatFrequency(frequencyHz);
    throw new InputError(
      found.length
        ? `it has ${found.length} tables of currents at ${wanted}, and a source takes one`
        : `it has no currents at ${wanted}, only at ${held}`,
    );
  }
  const geometry = tableAt(lines, found[0].geometryAt, 12);
  const currents = tableAt(lines, found[0].at, 10);
  if (currents.length !== geometry.length || geometry.length === 0) {
    throw new InputError(`it lists currents for ${currents.length} of its ${geometry.length} segments`);
  }
  const junctions = junctionsOf(geometry);
  return geometry.map(([, x, y, z, length, elevation, azimuth, radius], i) => {
    const level = length * Math.cos(elevation * DEG);
    return {
      centre: [x, y, z],
      span: [level * Math.cos(azimuth * DEG), level * Math.sin(azimuth * DEG), length * Math.sin(elevation * DEG)],
      radius,
      junctions: [junctions[2 * i], junctions[2 * i + 1]],
      current: complex(currents[i][6], currents[i][7]),
    };
  });
}

/** The segments and their currents at one frequency, from the output of nec2c. */
export function readNecCurrents(path: string, frequencyHz: number): NecSegment[] {
  const lines = readText(path).split('\n');
  return within(path, () => parse(lines, frequencyHz));
}
