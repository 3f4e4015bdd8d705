import { wavenumber, Z0 } from '../core/constants.ts';
import { InputError, type Warning, within } from '../core/errors.ts';
import type { Field } from '../core/fields/field.ts';
import { isFullSphere, regularGrid, sampleCount, uniformStep } from '../core/fields/grid.ts';
import { valueAt } from '../core/fields/interpolate.ts';
import { beamwidths } from '../core/metrics/beamwidth.ts';
import { missingCoverage, patternIntegral, peakDirectivity, peakSample } from '../core/metrics/directivity.ts';
import { boundingPatterns, type Interval, intervalDb, isDetermined } from '../core/metrics/intervals.ts';
import { powerDb } from '../core/units.ts';
import { powerByOrder, type SphericalWaves } from '../core/waves/expansion.ts';
import { farFieldOf } from '../core/waves/synthesis.ts';
import { phiColumns } from './canonical/layout.ts';
import { isSampled } from './canonical/samples.ts';
import { completeSouthPole } from './canonical/sphere.ts';
import type { Block, FormatName } from './format.ts';
import type { ReadOptions } from './options.ts';
import { fieldOf, openSource, type Source, wavesOf } from './source.ts';
import { expandField } from './sph/sampling.ts';

export interface AxisInfo {
  readonly from: number;
  readonly to: number;
  readonly count: number;
  /** Null where the steps are uneven. */
  readonly step: number | null;
}

/** What a file holds. All but `frequenciesHz`, `blocks` and `warnings` is of the first frequency or block. */
export interface FileInfo {
  readonly format: FormatName;
  readonly kind: Field['kind'];
  /** Empty when the file states none. */
  readonly frequenciesHz: readonly number[];
  /** Of a near field, that of its far field. Null where the data cover too little of the sphere. */
  readonly peakDirectivityDbi: number | null;
  /** Its interval, by the file's own bars; null if it has none, or they leave it open. */
  readonly peakDirectivity95Dbi?: Interval | null;
  /** Why there is no directivity. */
  readonly missing: string | null;
  /** Of a far field that ends at the horizon, taking it as zero below. */
  readonly halfSpaceDirectivityDbi: number | null;
  readonly halfSpaceDirectivity95Dbi?: Interval | null;
  /** The strongest sample of the far field; of the near field where there is no far one. */
  readonly peak: { readonly thetaDeg: number; readonly phiDeg: number };
  /** The peak level that the file itself states, under the file's name for it. */
  readonly statedPeak: { readonly quantity: string; readonly db: number } | null;
  readonly beamwidthDeg: { readonly theta: number | null; readonly phi: number | null };
  /** Null where the levels are not volts, or there is no directivity. */
  readonly radiatedPowerW: number | null;
  readonly blocks: number;
  readonly radiusM: number | null;
  /** The highest n of a file of spherical waves. */
  readonly order: number | null;
  readonly thetaDeg: AxisInfo;
  readonly phiDeg: AxisInfo;
  readonly samples: number;
  readonly hasError95: boolean;
  readonly metadata: Readonly<Record<string, string>>;
  /** Re Eθ, Im Eθ, Re Eφ and Im Eφ in the direction `at`. */
  readonly value?: readonly number[];
  readonly warnings: readonly Warning[];
}

export interface InfoOptions extends ReadOptions {
  /** θ and φ in degrees of a direction whose value is wanted. */
  readonly at?: readonly [number, number];
}

function axisInfo(axisDeg: readonly number[]): AxisInfo {
  const step = uniformStep(axisDeg);
  const [from, to] = [axisDeg[0], axisDeg[axisDeg.length - 1]];
  return { from, to, count: axisDeg.length, step: step === undefined ? null : Number(step.toPrecision(12)) };
}

/** A block that has power but no field is still good for its directivity; its signs mean nothing. */
function describable(source: Source, block: Block): Promise<Field> {
  if (!block.powerOnly) return fieldOf(source, block);
  source.warn('no-field', block.powerOnly.message.slice(source.path.length + 2));
  return fieldOf({ ...source, warn: () => {} }, { ...block, powerOnly: undefined });
}

/** A sphere of radius r radiates orders up to a little past kr, so a much finer grid is thinned before it is expanded. */
function thinned(near: Field, kr: number): Field {
  const { thetaDeg, phiDeg } = near.grid;
  const strideOf = (steps: number, least: number): number => {
    let stride = Math.max(1, Math.floor(steps / least));
    while (steps % stride !== 0) stride--;
    return stride;
  };
  const order = Math.max(90, 1.2 * kr + 20);
  const [rows, columns] = [strideOf(thetaDeg.length - 1, order), strideOf(phiDeg.length, 2 * order)];
  const grid = {
    thetaDeg: thetaDeg.filter((_, i) => i % rows === 0),
    phiDeg: phiDeg.filter((_, i) => i % columns === 0),
  };
  const values = new Float64Array(4 * sampleCount(grid)).map((_, at) => {
    const [row, column] = [Math.floor((at >> 2) / grid.phiDeg.length), (at >> 2) % grid.phiDeg.length];
    return near.values[4 * (row * rows * phiDeg.length + column * columns) + (at & 3)];
  });
  return { ...near, grid, values, error95: undefined };
}

/** The waves of a near field, or why it has none. */
function wavesOfNearField(near: Field, source: Source): SphericalWaves | string {
  const sphere = completeSouthPole(near, source.warn);
  if (!isFullSphere(sphere.grid)) {
    return missingCoverage(near.grid) ?? 'the steps are uneven or miss a pole';
  }
  if (!near.frequencyHz || !near.radiusM) return 'a near field needs --frequency and --radius for it';
  try {
    return expandField(thinned(sphere, wavenumber(near.frequencyHz) * near.radiusM), source.warn);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

type Pattern = Pick<FileInfo, 'peakDirectivityDbi' | 'missing' | 'radiatedPowerW'> & { far?: Field };

async function patternOf(source: Source, block: Block, field: Field): Promise<Pattern> {
  const none = { peakDirectivityDbi: null, radiatedPowerW: null };
  const isNear = field.kind === 'near-field';
  if (isNear && block.powerOnly) return { ...none, missing: 'the near field has no phase' };
  // Cuts with three components are described by their waves, whichever kind they are said to be.
  const isWhole = block.perWavenumber && !block.powerOnly && isFullSphere(field.grid) && !missingCoverage(field.grid);
  const waves =
    (await wavesOf(source, block)) ??
    (isNear ? wavesOfNearField(field, source) : isWhole ? expandField(field, source.warn) : undefined);
  if (typeof waves === 'string') return { ...none, missing: waves };
  const far =
    waves && isSampled(block.content) ? farFieldOf(waves, regularGrid(1 / Math.ceil(waves.order / 180))) : field;
  const integral = waves && powerByOrder(waves).reduce((a, b) => a + b);
  const peak = integral
    ? { dbi: powerDb((4 * Math.PI * peakSample(far).power) / integral), radiatedPowerW: integral / (2 * Z0) }
    : peakDirectivity(far);
  if (!peak) return { ...none, far, missing: missingCoverage(far.grid) ?? 'the field is zero' };
  const radiatedPowerW = field.metadata?.level ? null : peak.radiatedPowerW;
  return { peakDirectivityDbi: peak.dbi, radiatedPowerW, missing: null, far };
}

function directivityInterval(far: Field | undefined, thetaMaxDeg: 90 | 180): Interval | null {
  const bounds = far?.kind === 'far-field' ? boundingPatterns({ ...far, kind: far.kind }) : undefined;
  const [least, most] = bounds?.map((bound) => patternIntegral(bound, thetaMaxDeg)) ?? [];
  if (!bounds || !least || !most) return null;
  const interval = intervalDb([peakSample(bounds[0]).power / most, peakSample(bounds[1]).power / least], 4 * Math.PI);
  return isDetermined(interval) ? interval : null;
}

/** What `roadfield info` prints. Every block is checked, not only the first. */
export async function describeFile(path: string, options: InfoOptions = {}): Promise<FileInfo> {
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning): void => {
    warnings.push(warning);
    options.onWarning?.(warning);
  };
  const source = await openSource(path, { ...options, onWarning });
  const [block, ...others] = source.blocks;
  if (options.at && block.powerOnly) throw block.powerOnly;
  const field = await describable({ ...source, blocks: [block] }, block);
  for (const other of others) if (isSampled(other.content)) await describable(source, other);
  const { far, peakDirectivityDbi, missing, radiatedPowerW } = await patternOf(source, block, field);
  const { thetaDeg, phiDeg } = peakSample(far ?? field);
  const widths = far && beamwidths(far);
  const { at } = options;
  return {
    format: source.format.name,
    kind: field.kind,
    frequenciesHz: [...new Set(source.blocks.flatMap(({ frequencyHz }) => frequencyHz ?? []))],
    peakDirectivityDbi,
    peakDirectivity95Dbi: directivityInterval(far, 180),
    missing,
    halfSpaceDirectivityDbi: (far?.grid.thetaDeg.at(-1) === 90 ? peakDirectivity(far, 90)?.dbi : null) ?? null,
    halfSpaceDirectivity95Dbi: far?.grid.thetaDeg.at(-1) === 90 ? directivityInterval(far, 90) : null,
    peak: { thetaDeg, phiDeg },
    statedPeak: block.statedPeak ?? null,
    beamwidthDeg: { theta: widths?.thetaDeg ?? null, phi: widths?.phiDeg ?? null },
    radiatedPowerW,
    blocks: source.blocks.length,
    radiusM: field.radiusM ?? null,
    order: isSampled(block.content) ? null : block.content.order,
    thetaDeg: axisInfo(field.grid.thetaDeg),
    phiDeg: axisInfo(phiColumns(field.grid, false).map(({ deg }) => deg)),
    samples: sampleCount(field.grid),
    hasError95: field.error95 !== undefined,
    metadata: field.metadata ?? {},
    ...(at && { value: within(path, () => valueAt(field, ...at)) }),
    warnings,
  };
}
