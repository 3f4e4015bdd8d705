import { wavenumber } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';
import { cylinderRadius, sphereRadius } from '../../core/fields/box.ts';
import type { FarField, NearField } from '../../core/fields/field.ts';
import { rowsWithin } from '../../core/fields/grid.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { compare, PAPER_WINDOW, type ThetaWindow } from '../../core/metrics/enl.ts';
import { seededRandom } from '../../core/random.ts';
import { reconstruct } from '../../core/truncation/reconstruct.ts';
import type { Reconstruction, ReconstructOptions } from '../../core/truncation/reconstruction.ts';
import { rounded } from '../../core/units.ts';
import { describeImpairments, GEOMETRIC_KEYS, type Impairments } from '../../emulator/impairments/impairments.ts';
import { type ImpairOptions, impairNearField } from '../../emulator/impairments/table.ts';
import { type EmulateOptions, emulateNearField } from '../../emulator/near-field.ts';
import type { Budget, BudgetTerm } from '../../results/outcome.ts';
import type { BudgetSpec } from '../schema/budget.ts';
import { describeSpreads, drawGround, type GroundSpreads } from './ground-terms.ts';
import { summarise } from './statistics.ts';
import { isSmoothInPhi, thinned } from './thinning.ts';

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

/** A difference under this is rounding. */
const NOTHING_DB = -120;

/** One line of the budget, and what it varies. */
interface Term extends Pick<BudgetTerm, 'name' | 'key' | 'value'> {
  readonly impairments?: Impairments;
  readonly spreads?: GroundSpreads;
  /** Whether it is the same in every trial. */
  readonly fixed?: boolean;
  /** Whether fewer values of φ give the same result. */
  readonly smooth?: boolean;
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
      smooth: isSmoothInPhi(key, measurement.arch),
    }));
  const constants = describeSpreads(ground, settings).map(({ key, label, value }) => ({
    name: label,
    key: `budget.${key}`,
    value,
    spreads: { [key]: settings[key] },
  }));
  return [...faults, ...constants];
}

/** The faultless measurement, and a way to repeat it, or a part of it, with faults. Those of the receiver need no new field. */
function rangeOf({ measurement }: BudgetOptions) {
  const clean = 'near' in measurement ? measurement.near : emulateNearField({ ...measurement, impairments: {} });
  const measure = (impairments: Impairments, seed: number, scan = clean): NearField =>
    'near' in measurement || GEOMETRIC_KEYS.every((key) => impairments[key] === undefined)
      ? impairNearField(scan, { impairments, arch: measurement.arch, seed })
      : emulateNearField({ ...measurement, grid: scan.grid, impairments, seed });
  return { clean, measure };
}

/**
 * What the method chooses for one measurement with every fault. `shared` fixes the box and hull, so that all trials use
 * one plan. `pinned` fixes its regularisation too, which makes it linear: terms that are run so add in power.
 */
function choicesFor(impaired: NearField, options: ReconstructOptions) {
  // A box-shaped hull gains a few dB, but is too slow for a thousand fits.
  const hull = options.method === 'eqc' && options.hull !== 'box' ? 'cylinder' : options.hull;
  const quick: ReconstructOptions = { ...options, hull, diagnose: false };
  const { method, vehicleBox, diagnostics } = reconstruct(impaired, quick);
  const { ridgeDb, order, iterations } = diagnostics;
  const shared = sphereRadius(vehicleBox) < impaired.radiusM ? { ...quick, vehicleBox } : quick;
  const held = method === 'eqc' ? { ridgeDb } : method === 'imf' ? { order, iterations } : { order };
  const value = method === 'eqc' ? `ridge ${rounded(ridgeDb ?? 0, 3)} dB` : `order ${order}`;
  return { shared, pinned: { ...shared, ...held }, value: method === 'imf' ? `${value}, ${iterations} steps` : value };
}

/**
 * A Monte Carlo budget. Each trial measures, reconstructs and applies the ground anew, and is held against the result
 * of the faultless range: the truncation error that both share is no part of it. With all faults together the method
 * chooses its regularisation in every trial, as it would in use.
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
    value: 'every term',
    ...(terms.some((term) => term.impairments) && { impairments }),
    spreads: settings,
    fixed: terms.every((term) => term.fixed),
  };

  const { clean, measure } = rangeOf(options);
  const { shared, pinned, value } = choicesFor(measure(impairments, seed), { wheelsZ, ...options.reconstruct, method });
  const [faultless, filtered] = [shared, pinned].map((chosen) => reconstruct(clean, chosen));
  const whole = faultless.pattern({ ground, wheelsZ, errorBars: false }).grid;
  const rows = rowsWithin(whole, ...window);
  const grid = rows.length > 0 ? { ...whole, thetaDeg: rows.map((row) => whole.thetaDeg[row]) } : whole;
  const predict = (result: Reconstruction, over = ground): FarField =>
    result.pattern({ ground: over, wheelsZ, grid, errorBars: false });
  const reach = wavenumber(clean.frequencyHz) * cylinderRadius(filtered.vehicleBox);
  const thin = thinned(clean, Math.max(filtered.waves.order, Math.ceil(reach)));
  const short =
    compare(predict(filtered), predict(reconstruct(thin, pinned)), window).enlComplexDb < NOTHING_DB ? thin : clean;

  // A term draws the same numbers alone as among the others.
  const random = seededRandom(seed, 'budget');
  const seeds = Array.from({ length: trials }, () => Math.floor(random.uniform() * 2 ** 32));
  const total = [...terms, together].reduce((sum, term) => sum + (term.fixed ? 1 : trials), 0);
  let done = 0;
  const run = (term: Term, chosen: ReconstructOptions, nominal: Reconstruction): BudgetTerm => {
    function* patterns(): Iterable<FarField> {
      for (const each of term.fixed ? [seed] : seeds) {
        const result = term.impairments
          ? reconstruct(measure(term.impairments, each, term.smooth ? short : clean), chosen)
          : nominal;
        yield predict(result, drawGround(ground, term.spreads ?? {}, each));
        onProgress?.(++done, total);
      }
    }
    const { name, key } = term;
    return { name, ...(key && { key }), value: term.value, ...summarise(predict(nominal), patterns(), window) };
  };
  const lines = terms.map((term) => run(term, pinned, filtered));
  // The signal that is lost with the faults that the method filters out.
  const lost = summarise(predict(faultless), [predict(filtered)], window);
  if (together.impairments && lost.enlComplexDb > NOTHING_DB) lines.push({ name: 'Regularisation', value, ...lost });
  return {
    method,
    ground: ground.name,
    frequencyHz: clean.frequencyHz,
    trials,
    seed,
    terms: lines.sort((a, b) => b.enlDb - a.enlDb),
    combined: run(together, shared, faultless),
  };
}
