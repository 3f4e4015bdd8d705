// What users say of their probes, at one frequency.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, type Warning, within } from '../core/errors.ts';
import type { FarField } from '../core/fields/field.ts';
import type { Probe } from '../core/fields/probe.ts';
import type { ProbeGains } from '../core/probes/calibration.ts';
import { nearestElements } from '../core/probes/first-order.ts';
import { formatFrequency } from '../core/units.ts';
import { describeProbe, type ProbeSpec, probeAt } from '../emulator/probe.ts';
import { readFarFields } from '../formats/read.ts';

export interface ProbeOptions {
  /** The probe as a data sheet gives it. Default: one that reads E at a point. */
  readonly probe?: ProbeSpec;
  /** A file with the far field of the probe's one port or of both, or a file for each. It may be of any order. */
  readonly probePattern?: string | readonly string[];
  /** A table of each probe's gain and phase, by its θ and port. */
  readonly probeCalibration?: string;
}

export interface ProbesAt {
  readonly probe?: Probe;
  readonly probeGains?: readonly ProbeGains[];
  readonly warnings: readonly Warning[];
}

/** A pattern stands for frequencies within the first share without a word, and within the second at all. */
const [NEAR_SHARE, FURTHEST_SHARE] = [0.01, 0.1];
/** Spherical waves are sampled at a step that carries any order that a probe may have. */
const WAVES_STEP_DEG = 2;

const latest = new Map<string, { readonly stamp: string; readonly content: unknown }>();

/** A scan of many frequencies reads each file once, for as long as it is unchanged. */
async function remembered<T>(role: string, path: string, read: () => Promise<T>): Promise<T> {
  const stats = statSync(path, { throwIfNoEntry: false });
  const stamp = `${stats?.ino} ${stats?.mtimeMs} ${stats?.size} ${path}`;
  if (latest.get(role)?.stamp !== stamp) latest.set(role, { stamp, content: await read() });
  return latest.get(role)?.content as T;
}

async function patternsAt(path: string, index: number, frequencyHz: number, warnings: Warning[]): Promise<FarField[]> {
  const { fields, doubts } = await remembered(`pattern ${index}`, path, async () => {
    const doubts: Warning[] = [];
    return {
      doubts,
      fields: await readFarFields(path, { stepDeg: WAVES_STEP_DEG, onWarning: (doubt) => doubts.push(doubt) }),
    };
  });
  warnings.push(...doubts);
  const miss = (field: FarField): number => Math.abs((field.frequencyHz ?? frequencyHz) / frequencyHz - 1);
  const nearest = fields.reduce((a, b) => (miss(b) < miss(a) ? b : a));
  const cause = `${path}: the probe's pattern nearest to ${formatFrequency(frequencyHz)} is at ${formatFrequency(nearest.frequencyHz ?? frequencyHz)}`;
  if (miss(nearest) > FURTHEST_SHARE) throw new InputError(`${cause}, and must be within ${100 * FURTHEST_SHARE} %`);
  if (miss(nearest) > NEAR_SHARE) warnings.push({ code: 'probe-frequency', message: `${cause}; that one was used` });
  const found = fields.filter((field) => field.frequencyHz === nearest.frequencyHz);
  if (new Set(found.map(({ port }) => port)).size === found.length) return found;
  throw new InputError(
    `${path}: it holds ${found.length} patterns that no frequency or port tells apart; keep the one that is meant`,
  );
}

/** The probe to correct for and the gains to divide by, as `reconstruct` takes them. */
export async function probesAt(options: ProbeOptions, frequencyHz: number, radiusM = 4): Promise<ProbesAt> {
  const { probe: spec, probeCalibration: table } = options;
  const paths = [options.probePattern ?? []].flat();
  const warnings: Warning[] = [];
  const read = async (path: string) => (await import('../formats/probe-calibration.ts')).readProbeCalibration(path);
  const probeGains =
    table === undefined ? undefined : (await remembered('gains', table, () => read(table)))(frequencyHz);
  if (paths.length === 0) return { probe: spec && probeAt(spec, frequencyHz), probeGains, warnings };
  if (spec?.pattern || spec?.beamwidth || spec?.orders) {
    throw new InputError(
      "the probe's pattern is given both by a file and by its kind or beamwidth: give one of the two",
    );
  }
  const patterns: FarField[] = [];
  for (const [i, path] of paths.entries()) patterns.push(...(await patternsAt(path, i, frequencyHz, warnings)));
  const elements = within(paths.join(' and '), () => nearestElements(patterns, frequencyHz, radiusM));
  return { probe: { ...probeAt(spec ?? {}, frequencyHz), elements, patterns }, probeGains, warnings };
}

/** The files that the options name, which no output may overwrite. */
export const probeFiles = ({ probePattern, probeCalibration }: ProbeOptions): string[] =>
  [probePattern ?? [], probeCalibration ?? []].flat();

/** One line for a report, if there is anything to say. */
export function describeProbes({ probe, probePattern = [], probeCalibration }: ProbeOptions): string | undefined {
  const names = [probePattern].flat().map((path) => basename(path));
  const leakage = probe?.crossPolar === undefined ? '' : `, cross-polar leakage ${probe.crossPolar} dB`;
  const parts = [
    names.length > 0 ? `the pattern in ${names.join(' and ')}${leakage}, corrected for` : probe && describeProbe(probe),
    probeCalibration && `each calibrated by ${basename(probeCalibration)}`,
  ];
  return parts.filter(Boolean).join('; ') || undefined;
}
