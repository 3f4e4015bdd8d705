import { isDeepStrictEqual } from 'node:util';
import { wavenumber } from '../../core/constants.ts';
import { InputError, type Warning } from '../../core/errors.ts';
import type { Box, Vector3 } from '../../core/fields/box.ts';
import { cylinderRadius } from '../../core/fields/box.ts';
import type { FarField, NearField } from '../../core/fields/field.ts';
import { type Grid, rowsWithin } from '../../core/fields/grid.ts';
import { IDEAL_PROBE, type Probe } from '../../core/fields/probe.ts';
import { plus, times } from '../../core/fields/vectors.ts';
import { meanReflection } from '../../core/grounds/coupling-size.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { compare, type Enl, PAPER_WINDOW, type ThetaWindow } from '../../core/metrics/enl.ts';
import type { Reconstruction } from '../../core/truncation/reconstruction.ts';
import { modelSpec } from '../bodies/load.ts';
import { placementWarnings } from '../bodies/placement.ts';
import type { SurfaceMesh } from '../bodies/surface.ts';
import type { SolverOptions } from '../nec2c/run.ts';
import type { BodySpec } from '../specs.ts';
import { type Change, changeOver, couplingField } from './correction.ts';
import { type Excitation, findExcitation } from './excitation.ts';
import { type BodyContext, loadBody } from './load-body.ts';
import { measuredOf } from './measured.ts';
import { surfaceCurrentsOf } from './sheet-body.ts';
import { doubtsAbout, leastShare, remainingError, trustIn } from './trust.ts';

export interface CouplingOptions extends Omit<BodyContext, 'frequencyHz'> {
  /** The bare body, with its wheels at z = 0. */
  readonly body: BodySpec;
  readonly ground: Ground;
  /** The height of the wheels in the range, in metres. */
  readonly wheelsZ: number;
  /** As it was given to the reconstruction. */
  readonly floor?: Ground;
  /** As it was given to the reconstruction. */
  readonly probe?: Probe;
  /** Default: the reconstruction's own. */
  readonly grid?: Grid;
  /** Over which `size` is taken. Default 70–90°. */
  readonly window?: ThetaWindow;
  readonly solver?: SolverOptions;
}

export interface CouplingCorrection {
  /** Over the ground. Its `error95` is that of the uncorrected pattern, and says nothing of the body's model. */
  readonly pattern: FarField;
  readonly uncorrected: FarField;
  /** The uncorrected pattern against the corrected one: an estimate of image theory's coupling error. */
  readonly size: Enl;
  /** The part of the near field that an antenna on this body cannot explain: the lower, the better the model fits. */
  readonly unexplainedDb: number;
  /** The share of the correction that was applied: 1 with a body that explains the scan, and 0 for image theory. */
  readonly trust?: number;
  /** One number a sample: a bound, for 95 % of directions, on the error that coupling still leaves. */
  readonly remaining95?: Float64Array;
  /** Where the strongest source was found, with the wheels at z = 0. */
  readonly antenna?: Vector3;
  /** How far the body was moved to fit the scan, in metres. */
  readonly shift?: Vector3;
  /** Of sheet metal, as it was solved, with the wheels at z = 0. */
  readonly mesh?: SurfaceMesh;
  /** During the scan, for each triangle: the real and imaginary parts of Jx, Jy and Jz at its centre, in A/m. */
  readonly surfaceCurrents?: Float64Array;
  readonly warnings: readonly Warning[];
}

interface Fit {
  readonly inputs: unknown;
  readonly excitation: Excitation;
  /** Of the scan, by which the excitation is divided. */
  readonly peak: number;
  /** By the ground's constants. */
  readonly changes: Map<string, Change>;
}

/** The last fit to each reconstruction, which serves every ground and grid. */
const fits = new WeakMap<Reconstruction, Fit>();

/** Refuses, before any long work, a body that cannot be read or solved. Gives the doubts about it. */
export async function checkBody(
  body: BodySpec,
  options: BodyContext & { readonly ground?: Ground; readonly solver?: SolverOptions },
): Promise<readonly Warning[]> {
  const loaded = loadBody(body, options);
  loaded.solvedBy(options.solver);
  return loaded.warnings;
}

/**
 * A reconstruction's pattern over a ground, with the waves that bounce between the ground and the body added. The body is
 * factored once for the scan and once for each ground.
 */
export async function correctCoupling(
  near: NearField,
  reconstruction: Reconstruction,
  options: CouplingOptions,
): Promise<CouplingCorrection> {
  const { ground, wheelsZ, floor, probe = IDEAL_PROBE, grid, window = PAPER_WINDOW, solver, scale = 1 } = options;
  const uncorrected = reconstruction.pattern({ ground, wheelsZ, grid });
  if ((floor || reconstruction.nearPose) && !isDeepStrictEqual(probe, IDEAL_PROBE)) {
    throw new InputError(
      `${floor ? 'over a reflecting floor' : 'for a vehicle with a pose'} the coupling correction takes only an ideal probe`,
    );
  }
  const spec = modelSpec(options.body);
  const loaded = loadBody(spec, { ...options, frequencyHz: near.frequencyHz });
  const { name, box, mesh } = loaded;
  const inRange = box.map((side, i) => (i < 4 ? side : side + wheelsZ)) as unknown as Box;
  const range = { vehicleBox: reconstruction.vehicleBox, wheelsZ, radiusM: near.radiusM, scale };
  const warnings = [...loaded.warnings, ...placementWarnings(name, inRange, spec, range)];
  const body = loaded.solvedBy(solver);

  const antenna = spec.antenna && times(spec.antenna, 1 / scale);
  const inputs = { near, body: loaded.key, floor, wheelsZ, antenna };
  let fit = fits.get(reconstruction);
  if (!fit || !isDeepStrictEqual(fit.inputs, inputs)) {
    const measured = measuredOf(near, reconstruction, { box, wheelsZ, floor, antenna, signal: solver?.signal });
    solver?.onProgress?.(`fitting currents on ${name} to the near field`);
    fit = { inputs, excitation: await findExcitation(measured, body), peak: measured.peak, changes: new Map() };
    fits.set(reconstruction, fit);
  }
  const { excitation, peak, changes } = fit;
  const groundKey = JSON.stringify([ground.layers, ground.base]);
  const change = changes.get(groundKey) ?? (await changeOver(ground, excitation, body));
  changes.set(groundKey, change);

  const start = floor ? reconstruction.pattern({ ground: floor, wheelsZ, grid, errorBars: false }) : uncorrected;
  const added = couplingField(excitation, change, ground, uncorrected.grid);
  const whole = start.values.map((value, at) => value + peak * added[at]);
  const { re, im } = change.feed;
  const full = whole.map((value, at) => (1 + re) * value + (at % 2 ? im : -im) * whole[at ^ 1]);
  const least = leastShare(
    wavenumber(near.frequencyHz) * cylinderRadius(box),
    meanReflection(ground, near.frequencyHz),
  );
  const trust = trustIn(excitation, change);
  const pattern = {
    ...uncorrected,
    values: uncorrected.values.map((value, at) => value + trust * (full[at] - value)),
    metadata: { ...uncorrected.metadata, coupling: 'corrected with a model of the body' },
  };
  return {
    pattern,
    uncorrected,
    size: compare(pattern, uncorrected, rowsWithin(pattern.grid, ...window).length > 0 ? window : [0, 90]),
    unexplainedDb: excitation.antenna.unexplainedDb,
    trust,
    remaining95: remainingError(excitation, change, full, uncorrected, least),
    antenna: plus(excitation.antenna.place, excitation.shift),
    shift: excitation.shift,
    ...(mesh && { mesh, surfaceCurrents: surfaceCurrentsOf(mesh, change.during, peak) }),
    warnings: [...warnings, ...doubtsAbout(name, excitation, trust, spec, scale)],
  };
}
