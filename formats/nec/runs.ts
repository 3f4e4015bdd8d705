import type { Complex } from '../../core/complex.ts';
import { DEG } from '../../core/constants.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import type { Lines } from '../bytes/lines.ts';
import { numbersOf } from '../bytes/rows.ts';
import { parseNumber } from '../bytes/scanner.ts';
import { countBlock } from '../canonical/samples.ts';
import type { Block, Warn } from '../format.ts';
import { inHertz } from '../stated-frequency.ts';
import { readNearField, readPattern, readSegmentTable } from './tables.ts';

/** The speed of light as NEC-2 has it, in m/s. */
const NEC_LIGHT_SPEED = 299.8e6;

const TITLE =
  /^\s*-[- ]*(SEGMENTATION DATA|SURFACE PATCH DATA|ANTENNA ENVIRONMENT|CURRENTS AND LOCATION|RADIATION PATTERNS|NEAR ELECTRIC FIELDS) [- ]*$/;
const CARD = /^[\s*]*DATA CARD N[Oo][:.]\s*\d+\s+(NE|FR)\s(.*)$/;
const FREQUENCY = /^\s*FREQUENCY\s*[:=]\s*(\S+)\s*MHZ\s*$/i;
const POWER = /^\s*INPUT POWER\s*=\s*(\S+)/;
const MARKER =
  /SEGMENTATION|PATCH DATA|ENVIRONMENT|CURRENTS AND|PATTERNS|ELECTRIC FIELDS|DATA CARD|FREQUENCY|INPUT POWER/;

/** A straight piece of wire and the current at its centre, in amperes along `direction`. */
export interface NecSegment {
  readonly centre: Vector3;
  /** A unit vector. */
  readonly direction: Vector3;
  readonly lengthM: number;
  readonly radiusM: number;
  readonly current: Complex;
  /** The number of the next segment that meets each end; 0 for none, and its own on the ground. */
  readonly links: readonly [number, number];
}

/** One solution: a frequency and an excitation. */
export interface Solution {
  /** As the deck asked for it. */
  readonly frequencyHz: number;
  /** As the solver took it: 25 ppm longer than c/f. */
  readonly wavelengthM: number;
  overGround: boolean;
  inputPowerW?: number;
  segments: NecSegment[];
  /** Whether `segments` holds every current: no patches, and none left unprinted. */
  hasAllCurrents: boolean;
  readonly blocks: Block[];
}

/** The printed frequency has five digits, and the FR card's echo six. */
function refinedFrequency(printedHz: number, [stepping, count, , , firstMhz, step]: readonly number[]): number {
  const index =
    (stepping === 1 ? Math.log(printedHz / 1e6 / firstMhz) / Math.log(step) : (printedHz / 1e6 - firstMhz) / step) || 0;
  const whole = Math.max(0, Math.min(count - 1, Math.round(index)));
  const cardHz = Number((1e6 * (stepping === 1 ? firstMhz * step ** whole : firstMhz + whole * step)).toPrecision(12));
  return Math.abs(cardHz / printedHz - 1) < 6e-5 ? cardHz : printedHz;
}

/** Joins a row of the geometry, in metres, to one of the currents, in wavelengths. Each has few decimals. */
function segmentOf(geometry: readonly number[], currents: readonly number[], wavelengthM: number): NecSegment {
  const finer = (metres: number, wavelengths: number, unit: number): number =>
    wavelengthM * unit < 1e-4 ? Math.min(metres + 5e-5, Math.max(metres - 5e-5, wavelengths * wavelengthM)) : metres;
  const [x, y, z] = [0, 1, 2].map((axis) => finer(geometry[1 + axis], currents[2 + axis], 1e-4));
  const [elevation, azimuth] = [geometry[5] * DEG, geometry[6] * DEG];
  return {
    centre: [x, y, z],
    direction: [Math.cos(elevation) * Math.cos(azimuth), Math.cos(elevation) * Math.sin(azimuth), Math.sin(elevation)],
    lengthM: finer(geometry[4], currents[5], 1e-5),
    radiusM: geometry[7],
    links: [geometry[8], geometry[10]],
    current: { re: currents[6], im: currents[7] },
  };
}

/** Every solution in an output file, in its order. */
export async function readSolutions(lines: Lines, warn: Warn): Promise<Solution[]> {
  const solutions: Solution[] = [];
  const cards = new Map<string, number[]>();
  let geometry = new Map<number, number[]>();
  let hasPatches = false;
  const start = (frequencyHz: number, overGround = false): Solution => {
    countBlock(lines);
    const wavelengthM = NEC_LIGHT_SPEED / frequencyHz;
    solutions.push({ frequencyHz, wavelengthM, overGround, segments: [], hasAllCurrents: false, blocks: [] });
    return solutions[solutions.length - 1];
  };
  const current = (): Solution => {
    if (solutions.length === 0) throw lines.refusal('this table comes before any FREQUENCY line');
    return solutions[solutions.length - 1];
  };
  /** A new ground or excitation at the same frequency is a new solution. */
  const fresh = (): Solution =>
    current().segments.length + current().blocks.length > 0
      ? start(current().frequencyHz, current().overGround)
      : current();
  const addBlock = (block: Block): void => {
    const { frequencyHz, overGround, blocks } = current();
    blocks.push({
      ...block,
      frequencyHz,
      metadata: overGround ? { environment: 'over the ground of the NEC deck' } : undefined,
    });
  };
  const onTitle: Record<string, () => Promise<void>> = {
    async 'SEGMENTATION DATA'() {
      geometry = await readSegmentTable(lines, 12, 11);
    },
    async 'SURFACE PATCH DATA'() {
      hasPatches = true;
    },
    async 'ANTENNA ENVIRONMENT'() {
      fresh().overGround = !/FREE SPACE/.test(await lines.nextFilled('the environment'));
    },
    async 'CURRENTS AND LOCATION'() {
      const solution = fresh();
      const rows = [...(await readSegmentTable(lines, 10, 8))];
      solution.segments = rows.flatMap(([number, row]) => {
        const shape = geometry.get(number);
        return shape ? [segmentOf(shape, row, solution.wavelengthM)] : [];
      });
      solution.hasAllCurrents =
        !hasPatches && rows.length === geometry.size && solution.segments.length === rows.length;
    },
    async 'RADIATION PATTERNS'() {
      const content = await readPattern(lines);
      if (content.count > 0) addBlock({ kind: 'far-field', content });
    },
    async 'NEAR ELECTRIC FIELDS'() {
      const card = cards.get('NE');
      if (card?.[0] !== 1) return warn('passed-over', 'near fields that are not on a sphere (NE 1) were passed over');
      for (const [radiusM, content] of await readNearField(lines, card))
        addBlock({ kind: 'near-field', radiusM, content });
    },
  };
  while ((await lines.seek((line) => line.length < 300 && MARKER.test(line))) !== undefined) {
    const line = (await lines.next()) ?? '';
    const [title, card, frequency, power] = [TITLE, CARD, FREQUENCY, POWER].map((pattern) => pattern.exec(line));
    if (title) await onTitle[title[1]]();
    else if (card) {
      const numbers = numbersOf(card[2]);
      if (numbers.length !== 10) throw lines.refusal(`the ${card[1]} card must have ten numbers`);
      cards.set(card[1], numbers);
    } else if (frequency) {
      const printedHz = inHertz(frequency[1], 'MHz');
      if (!printedHz) throw lines.refusal('the frequency must be a number above zero');
      start(refinedFrequency(printedHz, cards.get('FR') ?? []));
    } else if (power && solutions.length > 0) current().inputPowerW = parseNumber(power[1]);
  }
  return solutions;
}
