import { basename } from 'node:path';
import { InputError, type Warning } from '../../core/errors.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { addLevels, type Bounded } from '../../core/metrics/figures/figure.ts';
import type { ReconstructOptions } from '../../core/truncation/reconstruction.ts';
import { formatFrequency } from '../../core/units.ts';
import type { ReadOptions } from '../../formats/read.ts';
import { listed } from '../../formats/selection.ts';
import { Spool } from '../../formats/spool.ts';
import type { Calibration } from '../../results/figures.ts';
import { probesAt } from '../probes.ts';
import { reflecting, type TransformOptions, wheelsOf } from '../transform.ts';
import { type FiguresOptions, referencesOf, type ScanHead } from './options.ts';
import { matchReferences, type ReferencePoint, readReference } from './references.ts';
import { SUBSTITUTED_POWER_W, type Substitution, substitute } from './substitution.ts';

export interface CalibrationOptions extends FiguresOptions, TransformOptions {
  readonly read?: ReadOptions;
  /** Whether a large reference's samples wait on disk. */
  readonly stream?: boolean;
  readonly onProgress?: (message: string) => void;
}

export interface Calibrations {
  /** One for each scan, or none. */
  readonly calibrations: readonly Calibration[];
  readonly warnings: readonly Warning[];
}

const MOST_PROGRESS_LINES = 10;

const plusMinus = (db: number): Bounded => ({ value: 0, interval95: [-db, db] });

function byInputPower(heads: readonly ScanHead[], inputPowerW: number): Calibration[] {
  if (!(inputPowerW > 0 && Number.isFinite(inputPowerW)))
    throw new InputError(`the input power must be more than 0 W, not ${inputPowerW}`);
  const level = heads.find(({ metadata }) => metadata?.level)?.metadata?.level;
  if (level) {
    throw new InputError(
      `--input-power needs a near field in V/m, and this one's levels are not ("${level}"). Calibrate it with --reference-scan; or, if a table does hold V/m, name its unit, as in "Etheta [dBV/m]"`,
    );
  }
  return heads.map(({ frequencyHz, port }) => ({
    method: 'input-power',
    frequencyHz,
    port,
    inputPowerW,
    correctionDb: plusMinus(0),
  }));
}

/** Between two frequencies, the range's gain is taken to lie anywhere between its values at them. */
function interpolated(corrections: readonly Bounded[], points: readonly ReferencePoint[]): Bounded {
  const ends = corrections.flatMap(({ interval95 }) => interval95);
  const value = corrections.reduce((sum, correction, i) => sum + points[i].weight * correction.value, 0);
  return { value, interval95: [Math.min(...ends), Math.max(...ends)] };
}

/** The reference stood in the vehicle's range: over its floor, unless the reference's table says absorber. */
async function rangeOf(near: ScanHead, vehicle: ScanHead, options: TransformOptions): Promise<ReconstructOptions> {
  const { frequencyHz, metadata } = near;
  const floor = metadata?.floor && !reflecting(metadata.floor) ? undefined : reflecting(options.floor);
  const { probe, probeGains } = await probesAt(options, frequencyHz);
  return {
    floor: floor === undefined ? undefined : resolveGround(floor, frequencyHz),
    wheelsZ: wheelsOf(vehicle, options),
    probe,
    probeGains,
  };
}

async function bySubstitution(
  heads: readonly ScanHead[],
  options: CalibrationOptions,
  spool?: Spool,
): Promise<Calibrations> {
  const warnings: Warning[] = [];
  const references = [];
  for (const antenna of referencesOf(options)) {
    references.push(await readReference(antenna, options.read ?? {}, (warning) => warnings.push(warning), spool));
  }
  const matched = matchReferences(references, heads);
  const found = new Map<ScanHead, Substitution>();
  const count = new Set(matched.flat().map(({ near }) => near)).size;
  for (const { path, near, known } of matched.flat()) {
    if (found.has(near)) continue;
    const place = `${path}: the reference at ${formatFrequency(near.frequencyHz)}`;
    if (found.size % Math.ceil(count / MOST_PROGRESS_LINES) === 0)
      options.onProgress?.(`${place} (${found.size + 1} of ${count})`);
    const result = await substitute(await near.read(), known, await rangeOf(near, heads[0], options)).catch(
      (error: unknown) => {
        throw error instanceof InputError ? new InputError(`${place}: ${error.message}`, { cause: error }) : error;
      },
    );
    found.set(near, result);
    warnings.push(...result.warnings.map(({ code, message }) => ({ code, message: `${place}: ${message}` })));
  }
  const between = heads.filter((_, i) => matched[i].length > 1).map(({ frequencyHz }) => formatFrequency(frequencyHz));
  if (between.length > 0) {
    const message = `the reference was not scanned at ${listed(between)}: there the range's gain is interpolated between the neighbouring frequencies`;
    warnings.push({ code: 'reference-interpolated', message });
  }
  const calibrations = heads.map(({ frequencyHz, port }, i): Calibration => {
    const points = matched[i];
    const results = points.flatMap(({ near }) => found.get(near) ?? []);
    const levelDb = points.reduce((sum, { known, weight }) => sum + weight * known.levelDb, 0);
    const doubt = results.find((result) => result.doubt)?.doubt;
    return {
      method: `reference-${points[0].known.quantity}`,
      frequencyHz,
      port,
      inputPowerW: SUBSTITUTED_POWER_W,
      correctionDb: interpolated(
        results.map((result) => result.correctionDb),
        points,
      ),
      reference: { scan: basename(points[0].path), levelDb, ...(doubt && { doubt }) },
    };
  });
  return { calibrations, warnings };
}

/** The calibration of each scan, as the options ask for it. */
export async function calibrate(heads: readonly ScanHead[], options: CalibrationOptions): Promise<Calibrations> {
  const { inputPowerW, calibration95Db } = options;
  const substitutes = referencesOf(options).length > 0;
  if (substitutes && inputPowerW !== undefined)
    throw new InputError('give --input-power or --reference-scan, not both: each is a whole calibration');
  if (calibration95Db !== undefined && !(calibration95Db >= 0 && calibration95Db <= 20)) {
    throw new InputError(`the calibration's uncertainty must lie from 0 to 20 dB, not at ${calibration95Db}`);
  }
  if (!substitutes && inputPowerW === undefined) {
    if (calibration95Db === undefined) return { calibrations: [], warnings: [] };
    throw new InputError('--calibration-uncertainty needs a calibration: --input-power or --reference-scan');
  }
  const spool = substitutes && options.stream ? new Spool() : undefined;
  const { calibrations, warnings } =
    inputPowerW === undefined
      ? await bySubstitution(heads, options, spool).finally(() => spool?.close())
      : { calibrations: byInputPower(heads, inputPowerW), warnings: [] };
  const stated = plusMinus(calibration95Db ?? 0);
  return {
    calibrations: calibrations.map((each) => ({ ...each, correctionDb: addLevels(each.correctionDb, stated) })),
    warnings,
  };
}
