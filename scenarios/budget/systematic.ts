// The errors that a faultless range has too: aliasing, truncation, and the coupling that image theory leaves out.
import type { FarField, NearField } from '../../core/fields/field.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { patternIntegral } from '../../core/metrics/directivity.ts';
import type { ThetaWindow } from '../../core/metrics/enl.ts';
import { patternGrid } from '../../core/truncation/pattern-grid.ts';
import { reconstruct } from '../../core/truncation/reconstruct.ts';
import type { Reconstruction, ReconstructOptions } from '../../core/truncation/reconstruction.ts';
import { powerDb } from '../../core/units.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { type EmulateOptions, emulateNearField } from '../../emulator/near-field.ts';
import type { SheetPart } from '../../results/budget-sheet.ts';
import type { LineKey } from './lines.ts';
import { ofErrorLevels, powerOf, summarise } from './statistics.ts';

/** True patterns of the vehicle, on grids of their own. */
export interface Truths {
  readonly free?: FarField;
  /** Image theory on it, over the budget's ground. */
  readonly ideal?: FarField;
  /** Over that ground, with the coupling to the body. */
  readonly fullWave?: FarField;
}

/** What the faultless range gives. */
export interface Faultless {
  readonly near: NearField;
  readonly options: ReconstructOptions;
  readonly result: Reconstruction;
  /** Over the ground, on the window's rows. */
  readonly pattern: FarField;
  readonly ground: Ground;
  readonly wheelsZ: number;
  readonly window: ThetaWindow;
}

type Parts = Partial<Record<LineKey, SheetPart>>;

/** A bound at 95 % is about twice the rms error. */
const COVERAGE = 2;

const offBy = (power: number, truth: number): number => Math.abs(powerDb(power / truth));

/** Aliasing alone is what a whole sphere at the same steps gets wrong. That sphere also gives the true power. */
function fromSources({ sources, frequencyHz }: EmulateOptions, faultless: Faultless): Parts {
  const { near, options, result, pattern, ground, wheelsZ, window } = faultless;
  const { grid } = pattern;
  const exact = exactFarField({ sources, frequencyHz, grid, ground, wheelsZ });
  const sphere = emulateNearField({ sources, frequencyHz, radiusM: near.radiusM, grid: patternGrid(near.grid) });
  const whole = reconstruct(sphere, { method: 'zp', vehicleBox: options.vehicleBox, diagnose: false });
  const power = patternIntegral(exactFarField({ sources, frequencyHz, grid: sphere.grid })) as number;
  return {
    aliasing: {
      name: 'Aliasing',
      value: 'a whole sphere at these steps, against the exact pattern',
      basis: 'computed',
      ...summarise(exact, [whole.pattern({ ground, wheelsZ, grid })], window),
      efficiency95Db: offBy(powerOf(whole), power),
    },
    truncation: {
      name: 'Truncation',
      value: 'against the exact pattern',
      basis: 'computed',
      ...summarise(exact, [pattern], window),
      efficiency95Db: offBy(powerOf(result), power),
    },
  };
}

function fromTruths({ free, ideal, fullWave }: Truths, { result, ground, wheelsZ, window }: Faultless): Parts {
  const power = free && patternIntegral(free);
  const parts: Parts = {};
  if (ideal && power) {
    const pattern = result.pattern({ ground, wheelsZ, grid: ideal.grid, errorBars: false });
    const figures = { ...summarise(ideal, [pattern], window), efficiency95Db: offBy(powerOf(result), power) };
    parts.truncation = { name: 'Truncation', value: 'against the true pattern', basis: 'computed', ...figures };
  }
  if (ideal && fullWave) {
    const figures = { ...summarise(fullWave, [ideal], window), efficiency95Db: 0 };
    parts.coupling = { name: 'Coupling', value: 'image theory against full wave', basis: 'computed', ...figures };
  }
  return parts;
}

/** Only equivalent currents have bars. The coupling's size holds for any method, and the truncation's for theirs. */
function fromBars({ near, options, result, pattern: { grid }, ground, wheelsZ, window }: Faultless): Parts {
  const own = result.method === 'eqc';
  const fitted = own ? result : reconstruct(near, { ...options, method: 'eqc', hull: 'cylinder' });
  const far = fitted.pattern({ ground, wheelsZ, grid });
  const { error95, total95 } = far;
  if (!(error95 && total95)) return {};
  const coupling = total95.map((total, at) => Math.sqrt(Math.max(0, total ** 2 - error95[at] ** 2)) / COVERAGE);
  const { power, interval } = fitted.radiated();
  const parts: Parts = {
    coupling: {
      name: 'Coupling',
      value: 'the model of its size for a metal body, as in total95',
      basis: 'estimated',
      ...ofErrorLevels(far, coupling, window),
      efficiency95Db: 0,
    },
  };
  if (!(own && interval)) return parts;
  const truncation: SheetPart = {
    name: 'Truncation',
    value: 'from error95',
    basis: 'estimated',
    ...ofErrorLevels(
      far,
      error95.map((bar) => bar / COVERAGE),
      window,
    ),
    efficiency95Db: Math.max(...interval.map((end) => offBy(end, power))),
  };
  return { ...parts, truncation };
}

/** Each from the best that is known: the sources, the true patterns, or else the transform's own bars. */
export function systematicParts(faultless: Faultless, sources: EmulateOptions | undefined, truths: Truths = {}): Parts {
  const known = { ...fromTruths(truths, faultless), ...(sources && fromSources(sources, faultless)) };
  return known.truncation && known.coupling ? known : { ...fromBars(faultless), ...known };
}
