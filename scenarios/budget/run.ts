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
import { GEOMETRIC_KEYS, type Impairments } from '../../emulator/impairments/impairments.ts';
import { type ImpairOptions, impairNearField } from '../../emulator/impairments/table.ts';
import { type EmulateOptions, emulateNearField } from '../../emulator/near-field.ts';
import type { BudgetSheet } from '../../results/budget-sheet.ts';
import type { Budget, BudgetTerm } from '../../results/outcome.ts';
import type { BudgetSpec } from '../schema/budget.ts';
import { drawGround } from './ground-terms.ts';
import { LINE_KEYS, type LineKey } from './lines.ts';
import { checkEntered, enteredPart, type Placed, sheetOf } from './sheet.ts';
import { efficiency95Db, powerOf, summarise } from './statistics.ts';
import { systematicParts, type Truths } from './systematic.ts';
import { type Term, termsOf } from './terms.ts';
import { thinned } from './thinning.ts';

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
  /** What truncation and coupling are computed from. Default: the sources, or else the transform's own bars. */
  readonly truths?: Truths;
  /** Whether the figure under a key, such as `impairments.noise`, is an assumption. */
  readonly isAssumed?: (key: string) => boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

/** A difference under this is rounding. */
const NOTHING_DB = -120;

type Assessed = BudgetTerm & { readonly efficiency95Db: number };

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
 * of the faultless range: the truncation error that both share is no part of it, but of the sheet. With all faults together the method
 * chooses its regularisation in every trial, as it would in use.
 */
export function runBudget(options: BudgetOptions): Budget & { readonly sheet: BudgetSheet } {
  const { ground, wheelsZ, window = PAPER_WINDOW, settings = {}, seed = 1, onProgress } = options;
  const { trials = 100, entered = {}, method = options.reconstruct?.method ?? 'eqc' } = settings;
  if (!(Number.isInteger(trials) && trials >= 2)) {
    throw new InputError(`budget.trials must be a whole number of 2 or more, not ${trials}`);
  }
  const terms = termsOf(options.measurement, ground, settings);
  checkEntered(entered);
  if (terms.length === 0 && Object.keys(entered).length === 0) {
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
  const marked = (key: string): { assumed?: boolean } => (options.isAssumed?.(key) ? { assumed: true } : {});
  const run = (term: Term, chosen: ReconstructOptions, nominal: Reconstruction): Assessed => {
    const powers: number[] = [];
    function* patterns(): Iterable<FarField> {
      for (const each of term.fixed ? [seed] : seeds) {
        const result = term.impairments
          ? reconstruct(measure(term.impairments, each, term.smooth ? short : clean), chosen)
          : nominal;
        powers.push(powerOf(result));
        yield predict(result, drawGround(ground, term.spreads ?? {}, each));
        onProgress?.(++done, total);
      }
    }
    const { name, key } = term;
    const figures = summarise(predict(nominal), patterns(), window);
    const efficiency = efficiency95Db(powerOf(nominal), powers);
    return {
      name,
      ...(key && { key }),
      value: term.value,
      ...figures,
      efficiency95Db: efficiency,
      ...(key && marked(key)),
    };
  };
  const alone = terms.map((term): [LineKey, Assessed] => [term.line as LineKey, run(term, pinned, filtered)]);
  // The signal that is lost with the faults that the method filters out.
  const pattern = predict(faultless);
  const lost = {
    ...summarise(pattern, [predict(filtered)], window),
    efficiency95Db: efficiency95Db(powerOf(faultless), [powerOf(filtered)]),
  };
  if (together.impairments && lost.enlComplexDb > NOTHING_DB)
    alone.push(['truncation', { name: 'Regularisation', value, ...lost }]);
  const combined = run(together, shared, faultless);

  const { measurement, truths } = options;
  const known = { near: clean, options: shared, result: faultless, pattern, ground, wheelsZ, window };
  const systematic = systematicParts(known, 'near' in measurement ? undefined : measurement, truths);
  const placed = LINE_KEYS.flatMap((line): Placed[] => {
    const given = entered[line];
    const part =
      given === undefined
        ? systematic[line]
        : { ...enteredPart(given, pattern, window), ...marked(`budget.entered.${line}`) };
    return part ? [[line, part]] : [];
  });
  const emulated = alone.map(([line, { key: _key, ...term }]): Placed => [line, { ...term, basis: 'emulated' }]);
  return {
    method,
    ground: ground.name,
    frequencyHz: clean.frequencyHz,
    trials,
    seed,
    terms: alone.map(([, term]) => term).sort((a, b) => b.enlDb - a.enlDb),
    combined,
    sheet: sheetOf([...placed, ...emulated], combined),
  };
}
