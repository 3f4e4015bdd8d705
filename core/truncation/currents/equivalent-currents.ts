import { InputError } from '../../errors.ts';
import { isFullSphere } from '../../fields/grid.ts';
import { SPAN } from '../bars/amounts.ts';
import type { Estimate } from '../method.ts';
import type { Outline } from '../outline.ts';
import type { MethodSettings } from '../reconstruction.ts';
import { noiseLevelDb, powerLevelDb, type Scan, whiteVariance } from '../scan.ts';
import { zeroPadding } from '../zero-padding.ts';
import { errorBarsOf } from './error-bars.ts';
import { withLikelyFade } from './fade.ts';
import { type Fit, fitCurrents, fittedWaves } from './fit.ts';
import type { HullKind } from './hull.ts';
import { type Plan, planFor, planOrder } from './plan.ts';
import { ladder, type RidgeRule } from './ridge.ts';

/** Under this noise the cylinder's error is already far below the coupling error of any real vehicle. */
const CLEAN_DB = -70;
/** A box's plan takes over a second at this order, and grows with its sixth power. */
const QUICK_BOX_ORDER = 50;

/** Sources inside a hull strain it less than this. */
const UNSTRAINED_DB = 3;

/** Under this noise, filtering it is not worth the ridge's bias. */
const EXACT_DB = -100;

const upTo = (last: number): number[] => Array.from({ length: last + 1 }, (_, m) => m);

/** The plan of every order m that the hull radiates and the φ step carries. */
export function wholePlan(hull: HullKind, outline: Outline, scan: Scan): Plan {
  return planFor(hull, outline, scan.range, upTo(scan.maxM));
}

/**
 * An echo from the range is smooth, so the likelihood would sooner fit it than call it noise, with currents that swamp
 * the hidden zone. Hence the limit on strain. A floor can cancel most of a low source's field, so it needs more room.
 */
function ruleFor(scan: Scan, ridgeDb?: number): RidgeRule {
  return { ridgeDb, mostStrainDb: scan.range.floor ? 15 : 6 };
}

function fitOn(hull: HullKind, outline: Outline, scan: Scan, ridgeDb?: number): Fit {
  const plan = wholePlan(hull, outline, scan);
  return fitCurrents(plan, scan, upTo(Math.max(...plan.blocks.flatMap(({ ms }) => ms))), ruleFor(scan, ridgeDb));
}

/** A box that fits down to the white noise with no strain holds every source, and the cylinder need not be tried. */
function plainBoxFit(scan: Scan, outline: Outline, ridgeDb?: number): Fit | undefined {
  const white = whiteVariance(scan);
  const { noisy, floor } = scan.range;
  if (!noisy || floor || !outline.halfSides || noiseLevelDb(scan, white) < CLEAN_DB + 1) return undefined;
  const box = fitOn('box', outline, scan, ridgeDb);
  const holds = Math.abs(box.noiseVariance / white - 1) < 0.1 && !box.restrained && box.strainDb < UNSTRAINED_DB;
  return holds ? box : undefined;
}

function chooseHull(scan: Scan, outline: Outline, settings: MethodSettings): Fit {
  const { hull = 'auto', ridgeDb } = settings;
  if (hull === 'box' && !outline.halfSides) throw new InputError('a box-shaped hull needs the vehicle box');
  if (hull === 'box' && scan.range.floor) throw new InputError('over a reflecting floor the hull must be a cylinder');
  if (hull !== 'auto') return fitOn(hull, outline, scan, ridgeDb);
  if (planOrder('box', outline, scan.range) > QUICK_BOX_ORDER) {
    const likely = withLikelyFade(scan, outline);
    const fit = fitOn('cylinder', likely, scan, ridgeDb);
    // The few orders that chose the fade may have missed a low source.
    return likely !== outline && fit.restrained ? fitOn('cylinder', outline, scan, ridgeDb) : fit;
  }
  const plain = plainBoxFit(scan, outline, ridgeDb);
  if (plain) return plain;
  const cylinder = fitOn('cylinder', outline, scan, ridgeDb);
  const pays = noiseLevelDb(scan, cylinder.noiseVariance) > CLEAN_DB && outline.halfSides && !scan.range.floor;
  if (!pays) return cylinder;
  const box = fitOn('box', outline, scan, ridgeDb);
  // The evidence of a box that holds every source is the better one. On the same orders, so that the two compare.
  const rival = fitCurrents(cylinder.plan, scan, box.ms, ruleFor(scan, ridgeDb));
  return box.cost <= rival.cost ? box : cylinder;
}

/** The paper's third treatment: electric and magnetic currents on a hull around the vehicle, fitted to the scan. */
export function equivalentCurrents(scan: Scan, outline: Outline, settings: MethodSettings): Estimate {
  const fit = chooseHull(scan, outline, settings);
  const { plan, ridge, largestStrength } = fit;
  const outside = scan.powerByM.subarray(fit.ms.length).reduce((sum, power) => sum + power, 0);
  const levelDb = (tried: number): number => powerLevelDb(scan, fit.residualAt(tried) + outside);
  const noiseDb = noiseLevelDb(scan, fit.noiseVariance);
  const x = ladder(plan.depthDb, 5, 0);
  // A clean, full sphere hides nothing and has no noise to filter, so the plain transform is the exact answer.
  // Nor does a full sphere need a hull that its sources do not fit in.
  const exact =
    isFullSphere(scan.near.grid) && (noiseDb < EXACT_DB || fit.restrained) && settings.ridgeDb === undefined;
  const [fitted, damped] = fittedWaves(fit, scan.range.frequencyHz, [ridge, SPAN * ridge]);
  const waves = exact ? zeroPadding(scan, outline, {}).waves : fitted;
  return {
    waves,
    restrained: fit.restrained,
    diagnostics: {
      order: waves.order,
      hull: plan.hull,
      ...(plan.fadeDb !== undefined && { fadeDb: plan.fadeDb }),
      ridgeDb: fit.ridgeDb,
      residualDb: levelDb(ridge),
      noiseDb,
      convergence: { axis: 'ridgeDb', x, residualDb: x.map((db) => levelDb(largestStrength * 10 ** (db / 10))) },
    },
    errorBars: errorBarsOf(fit, scan, damped),
  };
}
