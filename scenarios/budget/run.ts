import { InputError } from '../../core/errors.ts';
import { sphereRadius } from '../../core/fields/box.ts';
import type { FarField, NearField } from '../../core/fields/field.ts';
import { rowsWithin } from '../../core/fields/grid.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { PAPER_WINDOW, type ThetaWindow } from '../../core/metrics/enl.ts';
import { seededRandom } from '../../core/random.ts';
import { reconstruct } from '../../core/truncation/reconstruct.ts';
import type { Reconstruction, ReconstructOptions } from '../../core/truncation/reconstruction.ts';
import { describeImpairments, GEOMETRIC_KEYS, type Impairments } from '../../emulator/impairments/impairments.ts';
import { type ImpairOptions, impairNearField } from '../../emulator/impairments/table.ts';
import { type EmulateOptions, emulateNearField } from '../../emulator/near-field.ts';
import type { Budget, BudgetTerm } from '../results.ts';
import type { BudgetSpec } from '../schema/budget.ts';
import { describeSpreads, drawGround, type GroundSpreads } from './ground-terms.ts';
import { summarise } from './statistics.ts';

export interface BudgetOptions {
  /** Sources in a range, or a clean table; either with the impairments to vary. */
  readonly measurement: EmulateOptions | ({ readonly near: NearField } & ImpairOptions);
  readonly reconstruct?: ReconstructOptions;
  /** What the pattern is predicted for. */
  readonly ground: Ground;
  readonly wheelsZ: number;
  /** Default 70–90°. */
  readonly window?: ThetaWindow;
  /** Default: 100 trials, and a ground that is known exactly. */
  readonly settings?: Partial<BudgetSpec>;
  /** Default 1. */
  readonly seed?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** One line of the budget, and what it varies. */
interface Term extends Pick<BudgetTerm, 'name' | 'key' | 'value'> {
  readonly impairments?: Impairments;
  readonly spreads?: GroundSpreads;
  /** Whether it is the same in every trial. */
  readonly fixed?: boolean;
}

function termsOf({ measurement, ground, settings = {} }: BudgetOptions): Term[] {
  const { impairments = {} } = measurement;
  const hasAbsorber = !('floor' in measurement && measurement.floor);
  const faults = describeImpairments(impairments)
    .filter(({ key }) => hasAbsorber || key !== 'absorberReflectivity')
    .map(({ key, label, value }) => ({
      name: label,
      key: `impairments.${key}`,
      value,
      impairments: { [key]: impairments[key], absorberZ: impairments.absorberZ },
      fixed: typeof impairments[key] === 'object',
    }));
  const constants = describeSpreads(ground, settings).map(({ key, label, value }) => ({
    name: label,
    key: `budget.${key}`,
    value,
    spreads: { [key]: settings[key] },
  }));
  return [...faults, ...constants];
}

/** The faultless measurement, and a way to repeat it with faults. Those of the receiver need no new field. */
function rangeOf({ measurement }: BudgetOptions) {
  const clean = 'near' in measurement ? measurement.near : emulateNearField({ ...measurement, impairments: {} });
  const measure = (impairments: Impairments, seed: number): NearField =>
    'near' in measurement || GEOMETRIC_KEYS.every((key) => impairments[key] === undefined)
      ? impairNearField(clean, { impairments, arch: measurement.arch, seed })
      : emulateNearField({ ...measurement, impairments, seed });
  return { clean, measure };
}

/** Fixes the box and hull that an impaired measurement calls for, so that every trial uses one plan. */
function sharedOptions(impaired: NearField, options: ReconstructOptions): ReconstructOptions {
  const { vehicleBox, diagnostics } = reconstruct(impaired, { ...options, diagnose: false });
  return {
    ...options,
    diagnose: false,
    ...(diagnostics.hull && { hull: diagnostics.hull }),
    ...(sphereRadius(vehicleBox) < impaired.radiusM && { vehicleBox }),
  };
}

/**
 * A Monte Carlo budget. Each trial measures, reconstructs and applies the ground anew, and is held against the result
 * of the faultless range: the truncation error that both share is no part of it.
 */
export function runBudget(options: BudgetOptions): Budget {
  const { ground, wheelsZ, window = PAPER_WINDOW, settings = {}, seed = 1, onProgress } = options;
  const { trials = 100, method = options.reconstruct?.method ?? 'eqc' } = settings;
  if (!(Number.isInteger(trials) && trials >= 2)) {
    throw new InputError(`budget.trials must be a whole number of 2 or more, not ${trials}`);
  }
  const terms = termsOf(options);
  if (terms.length === 0) {
    throw new InputError(
      `budget has nothing to vary over ${ground.name}: give impairments, or a ground that is not metal`,
    );
  }
  const { impairments = {} } = options.measurement;
  const together: Term = {
    name: 'All together',
    value: terms.length === 1 ? '1 term' : `${terms.length} terms`,
    ...(terms.some((term) => term.impairments) && { impairments }),
    spreads: settings,
    fixed: terms.every((term) => term.fixed),
  };

  const { clean, measure } = rangeOf(options);
  const shared = sharedOptions(measure(impairments, seed), { wheelsZ, ...options.reconstruct, method });
  const faultless = reconstruct(clean, shared);
  const nominal = faultless.pattern({ ground, wheelsZ, errorBars: false });
  const rows = rowsWithin(nominal.grid, ...window);
  const grid = { ...nominal.grid, thetaDeg: rows.map((row) => nominal.grid.thetaDeg[row]) };
  const predict = (result: Reconstruction, over: Ground): FarField =>
    result.pattern({ ground: over, wheelsZ, grid, errorBars: false });

  // A term draws the same numbers alone as among the others.
  const random = seededRandom(seed, 'budget');
  const seeds = Array.from({ length: trials }, () => Math.floor(random.uniform() * 2 ** 32));
  const total = [...terms, together].reduce((sum, term) => sum + (term.fixed ? 1 : trials), 0);
  let done = 0;
  function* trialsOf(term: Term): Iterable<FarField> {
    for (const each of term.fixed ? [seed] : seeds) {
      const result = term.impairments ? reconstruct(measure(term.impairments, each), shared) : faultless;
      yield predict(result, drawGround(ground, term.spreads ?? {}, each));
      onProgress?.(++done, total);
    }
  }
  const run = (term: Term): BudgetTerm => {
    const { name, key, value } = term;
    return { name, ...(key && { key }), value, ...summarise(nominal, trialsOf(term), window) };
  };
  return {
    method,
    ground: ground.name,
    frequencyHz: clean.frequencyHz,
    trials,
    seed,
    terms: terms.map(run).sort((a, b) => b.enlDb - a.enlDb),
    combined: run(together),
  };
}
