import type { Warning } from '../errors.ts';
import { checkBox, formatBox } from '../fields/box.ts';
import type { FarField, NearField } from '../fields/field.ts';
import { wavesOverGround } from '../waves/ground-image.ts';
import { farFieldOf } from '../waves/synthesis.ts';
import { diagnose, STRAINED_FIT } from './checks/diagnosis.ts';
import { findOutline } from './checks/find-outline.ts';
import { checkAboveGround, checkOptions, coverageWarnings, floorWarnings, sizeWarnings } from './checks/options.ts';
import { checkSampling, checkSamplingBlind } from './checks/sampling.ts';
import { equivalentCurrents, wholePlan } from './currents/equivalent-currents.ts';
import type { Estimate, Method } from './method.ts';
import { modalFiltering } from './modal-filtering.ts';
import { boxAround, describeOutline, type Outline, outlineOf } from './outline.ts';
import { patternGrid } from './pattern-grid.ts';
import type { MethodName, PatternOptions, Reconstruction, ReconstructOptions } from './reconstruction.ts';
import { prepareScan, type Scan } from './scan.ts';
import { zeroPadding } from './zero-padding.ts';

const METHODS: Record<MethodName, Method> = { zp: zeroPadding, imf: modalFiltering, eqc: equivalentCurrents };

function chosenBoxWarning(outline: Outline): Warning {
  return {
    code: 'box-chosen',
    message: `no vehicle box was given; from the data, the sources are taken to lie ${describeOutline(outline)}, inside the box ${formatBox(boxAround(outline))}`,
  };
}

function patternOf(estimate: Estimate, scan: Scan, options: PatternOptions): FarField {
  const { ground, wheelsZ = Number.NaN, errorBars = true } = options;
  const grid = options.grid ?? patternGrid(scan.near.grid);
  const bare = ground ? wavesOverGround(estimate.waves, ground, wheelsZ, grid) : farFieldOf(estimate.waves, grid);
  // A near field that is not in V/m gives a pattern that is not in volts.
  const level = scan.near.metadata?.level;
  const far = level ? { ...bare, metadata: { ...bare.metadata, level } } : bare;
  if (!errorBars || !estimate.errorBars) return far;
  const byRow = estimate.errorBars(far.grid.thetaDeg, ground && { ground, wheelsZ });
  const columns = far.grid.phiDeg.length;
  const error95 = new Float64Array(byRow.length * columns);
  for (const [row, bound] of byRow.entries()) error95.fill(bound, row * columns, (row + 1) * columns);
  return { ...far, error95 };
}

/** Recovers a vehicle's radiation from a truncated spherical scan. Plans are kept, so a further antenna is quick. */
export function reconstruct(near: NearField, options: ReconstructOptions = {}): Reconstruction {
  const { method = 'eqc', vehicleBox, floor, wheelsZ, probe } = options;
  checkOptions(options);
  const scan = prepareScan(near, probe, floor && wheelsZ !== undefined ? { ground: floor, z: wheelsZ } : undefined);
  if (vehicleBox) checkBox(vehicleBox, near.radiusM);
  const warnings = vehicleBox ? checkSampling(scan, outlineOf(vehicleBox)) : checkSamplingBlind(scan);
  const outline = vehicleBox ? outlineOf(vehicleBox) : findOutline(scan, wheelsZ);
  if (!vehicleBox) warnings.push(chosenBoxWarning(outline));
  warnings.push(...floorWarnings(near, options), ...coverageWarnings(scan), ...sizeWarnings(scan));
  const built = method === 'eqc' && options.hull !== 'box' ? wholePlan('cylinder', outline, scan) : undefined;
  const diagnosis = options.diagnose === false ? {} : diagnose(scan, outline, wheelsZ, built);
  if (diagnosis.warning) warnings.push(diagnosis.warning);
  // An enlarged outline has no sides, so its hull is a cylinder whatever was asked for.
  const estimate = diagnosis.outline
    ? METHODS[method](scan, diagnosis.outline, { ...options, hull: 'cylinder' })
    : METHODS[method](scan, outline, options);
  if (estimate.restrained && !diagnosis.warning) warnings.push(STRAINED_FIT);
  return {
    method,
    waves: estimate.waves,
    vehicleBox: vehicleBox ?? boxAround(outline),
    diagnostics: estimate.diagnostics,
    warnings,
    pattern(wanted: PatternOptions = {}): FarField {
      const height = wanted.wheelsZ ?? wheelsZ;
      if (wanted.ground) checkAboveGround(vehicleBox, height);
      return patternOf(estimate, scan, { ...wanted, wheelsZ: height });
    },
  };
}
