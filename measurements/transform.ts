import { InputError, type Warning } from '../core/errors.ts';
import type { NearField } from '../core/fields/field.ts';
import { regularGrid } from '../core/fields/grid.ts';
import { isScattered, type MeasuredField, type ScatteredNearField } from '../core/fields/scattered.ts';
import type { Ground, GroundSpec } from '../core/grounds/ground.ts';
import { groundName, groundWarnings, resolveGround } from '../core/grounds/materials.ts';
import { checkAboveGround } from '../core/truncation/checks/options.ts';
import { type Restatement, restated } from '../core/truncation/checks/settings.ts';
import type { Reconstruction, ReconstructOptions } from '../core/truncation/reconstruction.ts';
import { formatFrequency } from '../core/units.ts';
import type { SolverOptions } from '../fullwave/nec2c/run.ts';
import type { BodySpec } from '../fullwave/specs.ts';
import { type FittedScan, fitScan } from './fit-scan.ts';
import { type Prediction, predict } from './predict.ts';
import { type ProbeOptions, probesAt } from './probes.ts';

/** As for `reconstruct`, but with grounds and the probe as users give them, for any frequency. */
export interface TransformOptions
  extends Omit<ReconstructOptions, 'floor' | 'probe' | 'probeGains'>,
    ProbeOptions,
    Restatement {
  /** What the pattern is predicted for. Default: free space. */
  readonly ground?: GroundSpec;
  /** What lay under the vehicle while it was measured. Default `absorber`. */
  readonly floor?: GroundSpec;
  /** The pattern's step in degrees. Default: the near field's. */
  readonly stepDeg?: number;
  /** A model of the bare body, to correct for its coupling with the ground. */
  readonly body?: BodySpec;
  readonly solver?: SolverOptions;
}

/** One frequency of a measurement, transformed. */
export interface Transformed extends Prediction {
  /** The scan; or, where its samples fill no grid, the grid that they were completed to. */
  readonly near: NearField;
  /** Those samples. */
  readonly scattered?: ScatteredNearField;
  readonly reconstruction: Reconstruction;
  readonly ground?: Ground;
  readonly wheelsZ?: number;
  /** For a further pattern of the same scan, by `predict`. */
  readonly fitted?: FittedScan;
}

/** The floor, unless it is one that reflects nothing. */
export function reflecting(floor: GroundSpec | undefined): GroundSpec | undefined {
  return typeof floor === 'string' && /^\s*(absorber|air)\s*$/i.test(floor) ? undefined : floor;
}

/** The height that was given, or else the one that the table states. It is never guessed. */
export function wheelsOf(
  { metadata }: Pick<NearField, 'metadata'>,
  { wheelsZ, ground, floor }: TransformOptions,
): number | undefined {
  if (wheelsZ !== undefined || (ground === undefined && reflecting(floor) === undefined)) return wheelsZ;
  const stated = Number(metadata?.wheels_z_m?.trim() || Number.NaN);
  if (Number.isFinite(stated)) return stated;
  throw new InputError(
    `a ${ground === undefined ? 'floor' : 'ground'} lies at the height of the wheels: give that from the centre of the range, such as --wheels-z=-0.4`,
  );
}

function ambiguityWarnings(floor: GroundSpec | undefined, ground: GroundSpec | undefined): Warning[] {
  if (floor === undefined || (ground !== undefined && groundName(ground) === groundName(floor))) return [];
  const message = `measured over ${groundName(floor)} and predicted for ${ground === undefined ? 'free space' : groundName(ground)}: a low source is hard to tell from its image in the floor, so mind the error bars`;
  return [{ code: 'floor-ambiguity', message }];
}

/** From a near field to its pattern, in free space or over a ground. */
export async function transform(stated: MeasuredField, options: TransformOptions = {}): Promise<Transformed> {
  const near = restated(stated, options);
  const { frequencyHz } = near;
  const { body, solver, stepDeg } = options;
  const floorSpec = reflecting(options.floor);
  const [floor, ground] = [floorSpec, options.ground].map((spec) =>
    spec === undefined ? undefined : resolveGround(spec, frequencyHz),
  );
  if (body && !ground) throw new InputError('a body corrects for the coupling with a ground: give the ground too');
  const wheelsZ = wheelsOf(near, options);
  if (ground) checkAboveGround(options.vehicleBox, wheelsZ);
  const grid = stepDeg === undefined ? undefined : regularGrid(stepDeg);
  const { probe, probeGains, warnings: ofProbes } = await probesAt(options, frequencyHz, near.radiusM);
  if (body) await (await import('../fullwave/coupling/correct.ts')).checkBody(body, { frequencyHz, ground, solver });

  const fitted = await fitScan(near, { ...options, floor, wheelsZ, probe, probeGains });
  if (body) solver?.onProgress?.(`correcting for the body at ${formatFrequency(frequencyHz)}`);
  const prediction = await predict(fitted, { ground, grid, body, solver });
  const warnings = [
    ...[floorSpec, options.ground].flatMap((spec) => (spec === undefined ? [] : groundWarnings(spec, frequencyHz))),
    ...ofProbes,
    ...fitted.warnings,
    ...ambiguityWarnings(floorSpec, options.ground),
    ...prediction.warnings,
  ];
  const scan = isScattered(near) ? { near: fitted.near, scattered: near } : { near };
  return { ...prediction, ...scan, fitted, reconstruction: fitted.reconstruction, ground, wheelsZ, warnings };
}
