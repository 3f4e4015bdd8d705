// Reads the reference antennas, and finds the one that serves each frequency. It transforms nothing, so a reference
// that cannot serve is refused at once.

import { InputError, type Warning } from '../../core/errors.ts';
import type { MeasuredField } from '../../core/fields/scattered.ts';
import { formatFrequency, rounded } from '../../core/units.ts';
import type { ReadOptions } from '../../formats/options.ts';
import { type ReferenceQuantity, type ReferenceTable, readReferenceTable } from '../../formats/reference-table.ts';
import { scanOf } from '../../formats/scans.ts';
import { listed } from '../../formats/selection.ts';
import { missing, openSource } from '../../formats/source.ts';
import type { Spool } from '../../formats/spool.ts';
import type { ReferenceAntenna, ScanHead } from './options.ts';
import type { KnownReference } from './substitution.ts';

/** Some formats keep five digits of a frequency or a radius. */
const SAME = 1e-4;
/** Between two of the reference's frequencies that are no further apart than this, the range's gain is interpolated. */
const WIDEST_GAP = 0.02;
/** No antenna is less directive than an isotropic one, and no reference this weak or this strong. */
const PLAUSIBLE_DB = 40;

/** One frequency of a reference's file. Its samples are laid out only when they are read. */
export interface ReferenceScan extends ScanHead {
  read(): Promise<MeasuredField>;
}

export interface Reference {
  readonly antenna: ReferenceAntenna;
  readonly quantity: ReferenceQuantity;
  readonly stated: number | (ReferenceTable & { readonly path: string });
  /** Ascending in frequency. */
  readonly scans: readonly ReferenceScan[];
}

/** One scan of a reference, with its share in the calibration of a frequency. */
export interface ReferencePoint {
  readonly path: string;
  readonly near: ReferenceScan;
  readonly known: KnownReference;
  readonly weight: number;
}

export async function readReference(
  antenna: ReferenceAntenna,
  read: ReadOptions,
  onWarning: (warning: Warning) => void,
  spool?: Spool,
): Promise<Reference> {
  const { scan, efficiency, gain } = antenna;
  const given = efficiency ?? gain;
  if (given === undefined || (efficiency !== undefined && gain !== undefined)) {
    throw new InputError(
      `${scan}: a reference antenna needs --reference-efficiency or --reference-gain, and only one of them`,
    );
  }
  const quantity = efficiency === undefined ? 'gain' : 'efficiency';
  const stated = typeof given === 'number' ? given : { ...readReferenceTable(given, quantity), path: given };
  // The flags that pick a part of the vehicle's file pick nothing here. They only say what this file does not.
  const { timeConvention, negativeTheta } = read;
  const source = await openSource(scan, { kind: 'near-field', timeConvention, negativeTheta, onWarning }, spool);
  const { blocks } = source;
  const unstated =
    read.frequenciesHz?.length === blocks.length ? read.frequenciesHz : blocks.length === 1 ? [read.frequencyHz] : [];
  const scans = blocks.map((block, i): ReferenceScan => {
    const { frequencyHz = unstated[i], radiusM = read.radiusM, port, metadata } = block;
    if (frequencyHz === undefined) throw missing(scan, 'frequency');
    if (radiusM === undefined) throw missing(scan, 'radius');
    return { frequencyHz, radiusM, port, metadata, read: () => scanOf(source, { ...block, frequencyHz, radiusM }) };
  });
  return { antenna, quantity, stated, scans: scans.sort((a, b) => a.frequencyHz - b.frequencyHz) };
}

/** The table's level, straight in dB between its rows; undefined outside them. */
function levelAt({ frequenciesHz, levelsDb }: ReferenceTable, frequencyHz: number): number | undefined {
  const above = frequenciesHz.findIndex((hz) => hz >= frequencyHz * (1 - SAME));
  if (above >= 0 && frequenciesHz[above] <= frequencyHz * (1 + SAME)) return levelsDb[above];
  if (above <= 0) return undefined;
  const share = (frequencyHz - frequenciesHz[above - 1]) / (frequenciesHz[above] - frequenciesHz[above - 1]);
  return levelsDb[above - 1] + share * (levelsDb[above] - levelsDb[above - 1]);
}

function checkLevel({ quantity, stated }: Reference, levelDb: number, frequencyHz: number): void {
  const what =
    typeof stated === 'number'
      ? `the reference's ${quantity}`
      : `${stated.path}: the ${quantity} at ${formatFrequency(frequencyHz)}`;
  if (quantity === 'efficiency' && levelDb > 0) {
    throw new InputError(
      `${what} is ${rounded(levelDb)} dB, which is over 100 %: an efficiency is given in dB, such as -0.5, or with its per cent sign, such as 89%`,
    );
  }
  if (!(Math.abs(levelDb) <= PLAUSIBLE_DB))
    throw new InputError(`${what} is ${rounded(levelDb)} dB, and must lie within ±${PLAUSIBLE_DB} dB`);
}

/** The reference's scans through this port: all of them, unless it was scanned through several. */
function scansFor({ scans, antenna }: Reference, { port }: ScanHead): readonly ReferenceScan[] | string {
  const ports = [...new Set(scans.map((near) => near.port))];
  if (ports.length === 1) return scans;
  if (ports.includes(port)) return scans.filter((near) => near.port === port);
  return `${antenna.scan}: the reference was scanned through the ports ${listed(ports.map(String))}, and ${port ? `not through ${port}` : "the vehicle's scan names none"}`;
}

/** The scans that calibrate this one, or why the reference cannot. */
function pointsOf(reference: Reference, head: ScanHead): ReferencePoint[] | string {
  const { antenna, quantity, stated } = reference;
  const { frequencyHz, radiusM } = head;
  const scans = scansFor(reference, head);
  if (typeof scans === 'string') return scans;
  const miss = (near: ReferenceScan): number => Math.abs(near.frequencyHz / frequencyHz - 1);
  const nearest = scans.reduce((a, b) => (miss(b) < miss(a) ? b : a));
  const [below, above] = [
    scans.findLast((near) => near.frequencyHz < frequencyHz),
    scans.find((near) => near.frequencyHz > frequencyHz),
  ];
  const gap = below && above ? above.frequencyHz - below.frequencyHz : Infinity;
  const used =
    miss(nearest) <= SAME ? [nearest] : below && above && gap <= WIDEST_GAP * frequencyHz ? [below, above] : [];
  const at = formatFrequency(frequencyHz);
  if (used.length === 0) {
    return `${antenna.scan}: the reference was not scanned at the frequency ${at}, only at ${listed(scans.map((near) => formatFrequency(near.frequencyHz)))}, and a range's gain changes with frequency`;
  }
  const points: ReferencePoint[] = [];
  for (const near of used) {
    if (scans.filter((other) => other.frequencyHz === near.frequencyHz).length > 1) {
      return `${antenna.scan}: it holds several scans of the reference at ${formatFrequency(near.frequencyHz)}; keep one`;
    }
    // A measured radius wanders by millimetres.
    if (Math.abs(near.radiusM / radiusM - 1) > 20 * SAME) {
      return `${antenna.scan}: the reference was scanned at a radius of ${rounded(near.radiusM, 6)} m and the vehicle at ${rounded(radiusM, 6)} m: a substitution needs the same range for both`;
    }
    const levelDb =
      typeof stated === 'number' ? stated : (levelAt(stated, near.frequencyHz) ?? levelAt(stated, frequencyHz));
    if (levelDb === undefined) {
      const { path, frequenciesHz } = stated as Exclude<Reference['stated'], number>;
      const span = [...new Set([frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]])]
        .map(formatFrequency)
        .join(' to ');
      return `${path}: the table does not cover the frequency ${at}: it has the ${quantity} for ${span} only`;
    }
    checkLevel(reference, levelDb, frequencyHz);
    const weight = used.length === 1 ? 1 : 1 - Math.abs(near.frequencyHz - frequencyHz) / gap;
    points.push({ path: antenna.scan, near, known: { quantity, levelDb, box: antenna.box }, weight });
  }
  return points;
}

/** For each scan of the vehicle, those of the first reference that covers it. */
export function matchReferences(references: readonly Reference[], heads: readonly ScanHead[]): ReferencePoint[][] {
  const tried = heads.map((head) => references.map((reference) => pointsOf(reference, head)));
  const found = tried.map((answers) => answers.find((answer) => typeof answer !== 'string'));
  const first = found.indexOf(undefined);
  if (first < 0) return found as ReferencePoint[][];
  const covered = heads.flatMap((head, i) => (found[i] ? [formatFrequency(head.frequencyHz)] : []));
  const advice = `Only ${listed(covered)} can be calibrated: pick one with --frequency, or give a further --reference-scan for the rest`;
  throw new InputError([...tried[first], ...(covered.length > 0 ? [advice] : [])].join('\n'));
}
