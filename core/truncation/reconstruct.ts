import type { FarField, NearField } from '../fields/field.ts';
import { boxInVehicle } from '../fields/pose.ts';
import type { MeasuredField } from '../fields/scattered.ts';
import { wavesOverGround } from '../waves/ground-image.ts';
import { farFieldOf } from '../waves/synthesis.ts';
import { type Bounds, boundsOf } from './bounds.ts';
import { checkScan } from './checks/check-scan.ts';
import { STRAINED_FIT } from './checks/diagnosis.ts';
import { checkAboveGround } from './checks/options.ts';
import { equivalentCurrents } from './currents/equivalent-currents.ts';
import { fitAny } from './irregular/fit-any.ts';
import type { Fitted } from './irregular/fitted.ts';
import type { Estimate, Method } from './method.ts';
import { modalFiltering } from './modal-filtering.ts';
import { boxAround } from './outline.ts';
import { patternGrid } from './pattern-grid.ts';
import type { MethodName, PatternOptions, Reconstruction, ReconstructOptions } from './reconstruction.ts';
import type { Scan } from './scan.ts';
import { zeroPadding } from './zero-padding.ts';

const METHODS: Record<MethodName, Method> = { zp: zeroPadding, imf: modalFiltering, eqc: equivalentCurrents };

function patternOf(estimate: Estimate, bounds: Bounds, scan: Scan, options: PatternOptions): FarField {
  const { ground, wheelsZ = Number.NaN, errorBars = true } = options;
  const grid = options.grid ?? patternGrid(scan.near.grid);
  const bare = ground ? wavesOverGround(estimate.waves, ground, wheelsZ, grid) : farFieldOf(estimate.waves, grid);
  // A near field that is not in V/m gives a pattern that is not in volts.
  const level = scan.near.metadata?.level;
  const far = level ? { ...bare, metadata: { ...bare.metadata, level } } : bare;
  return errorBars ? bounds.withBars(far, ground && { ground, wheelsZ }) : far;
}

function fitGrid(near: NearField, options: ReconstructOptions): Fitted {
  const checked = checkScan(near, options);
  const { scan, outline, enlarged } = checked;
  const estimate = METHODS[options.method ?? 'eqc'](
    scan,
    outline,
    enlarged ? { ...options, hull: 'cylinder' } : options,
  );
  return { ...checked, estimate };
}

/** Recovers a vehicle's radiation from a truncated spherical scan. Plans are kept, so a further antenna is quick. */
export function reconstruct(near: MeasuredField, options: ReconstructOptions = {}): Reconstruction {
  const { method = 'eqc', vehicleBox, wheelsZ } = options;
  const { scan, outline, misfit, unsound, warnings, estimate, pose } = fitAny(near, options, fitGrid);
  const bounds = boundsOf(estimate, scan.range, outline, unsound);
  return {
    method,
    waves: estimate.waves,
    vehicleBox: vehicleBox ?? boxInVehicle(boxAround(outline), pose),
    diagnostics: estimate.diagnostics,
    warnings: estimate.restrained && !misfit ? [...warnings, STRAINED_FIT] : warnings,
    unsound,
    near: scan.near,
    ...(pose && { nearPose: pose }),
    radiated: bounds.radiated,
    centre: bounds.centre,
    pattern(wanted: PatternOptions = {}): FarField {
      const height = wanted.wheelsZ ?? wheelsZ;
      if (wanted.ground) checkAboveGround(vehicleBox, height);
      return patternOf(estimate, bounds, scan, { ...wanted, wheelsZ: height });
    },
  };
}
