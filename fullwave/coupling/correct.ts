import { isDeepStrictEqual } from 'node:util';
import { LIGHT_SPEED } from '../../core/constants.ts';
import { InputError, type Warning } from '../../core/errors.ts';
import { type Box, formatBox, sphereRadius } from '../../core/fields/box.ts';
import { type FarField, type NearField, peakLength } from '../../core/fields/field.ts';
import { type Grid, regularGrid, rowsWithin } from '../../core/fields/grid.ts';
import { IDEAL_PROBE, type Probe } from '../../core/fields/probe.ts';
import { minus } from '../../core/fields/vectors.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { compare, type Enl, PAPER_WINDOW, type ThetaWindow } from '../../core/metrics/enl.ts';
import type { Reconstruction } from '../../core/truncation/reconstruction.ts';
import { rounded } from '../../core/units.ts';
import { nearFieldOf } from '../../core/waves/synthesis.ts';
import { isSolvable, requireSolvable } from '../deck/write.ts';
import { ask } from '../nec2c/ask.ts';
import { currentsRequest } from '../nec2c/requests.ts';
import { findSolver, type SolverOptions, timeLimitOf } from '../nec2c/run.ts';
import type { BodySpec } from '../specs.ts';
import { loadBody, type ModelOptions } from '../wires/load.ts';
import { centreOf, modelBox, type WireModel } from '../wires/model.ts';
import { couplingField, type Excitation, findExcitation, type Measured, type SolvedBody } from './correction.ts';

export interface CouplingOptions extends ModelOptions {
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
  /** The part of the near field that currents on this body cannot explain: the lower, the better the model fits. */
  readonly unexplainedDb: number;
  readonly warnings: readonly Warning[];
}

/** Wires as points and the solver's printed digits are no better than this, however clean the data. */
const LEAST_NOISE_DB = -45;
/** With more than this unexplained, the correction rests on loose currents rather than on the body. */
const POOR_FIT_DB = -10;

/** The last fit to each reconstruction, which serves every ground. */
const fits = new WeakMap<Reconstruction, { readonly inputs: unknown; readonly excitation: Excitation }>();

/** Refuses, before any long work, a body that cannot be read or solved, or a missing solver. Gives the doubts about it. */
export async function checkBody(
  body: BodySpec,
  options: ModelOptions & { readonly frequencyHz: number; readonly ground?: Ground; readonly solver?: SolverOptions },
): Promise<readonly Warning[]> {
  const { warnings } = loadBody(body, options, options.ground && [options.ground]);
  findSolver(options.solver);
  timeLimitOf(options.solver);
  return warnings;
}

function solvedBody(model: WireModel, frequencyHz: number, solver?: SolverOptions): SolvedBody {
  return {
    wires: model.segments.map((segment) => ({ centre: centreOf(segment), span: minus(segment.to, segment.from) })),
    canSolveOver: isSolvable,
    async solve(voltages, ground) {
      const { rows, cols } = voltages;
      const [parts] = await ask(
        { subject: 'the body', model, frequencyHz, ground },
        [currentsRequest(voltages)],
        solver,
      );
      return { rows, cols, re: parts.slice(0, rows * cols), im: parts.slice(rows * cols) };
    },
  };
}

/** Holds the body and, so far as the vehicle box allows, a margin for its antennas. It counts from the ground. */
function searchBox(body: Box, vehicle: Box, wheelsZ: number, wavelengthM: number): Box {
  const reach = Math.max(wavelengthM, 0.2 * (body[1] - body[0]));
  const [x0, x1, y0, y1, z0, z1] = body.map((side, i) => {
    const outward = i % 2 ? 1 : -1;
    const room = outward * (vehicle[i] - (i < 4 ? 0 : wheelsZ) - side);
    return side + outward * Math.max(0, Math.min(reach, room));
  });
  return [x0, x1, y0, y1, Math.max(z0, 0.75 * body[4]), z1];
}

function placementWarnings(model: WireModel, { radiusM }: NearField, vehicleBox: Box, wheelsZ: number): Warning[] {
  const box = modelBox(model, wheelsZ);
  const where = `${model.name}, with its wheels at z = ${rounded(wheelsZ)} m, fills the box ${formatBox(box)}`;
  const advice = "check the model's unit, origin and axes, and the height of the wheels";
  if (sphereRadius(box) >= radiusM)
    throw new InputError(`${where} and does not fit within the probes at ${rounded(radiusM)} m: ${advice}`);
  const overhang = Math.max(...box.map((side, i) => (i % 2 ? 1 : -1) * (side - vehicleBox[i])));
  if (overhang < 0.005 * radiusM) return [];
  return [
    {
      code: 'body-outside-box',
      message: `${where} and stands ${rounded(overhang, 2)} m out of the vehicle box: ${advice}`,
    },
  ];
}

/** In free space the reconstruction's own field serves, which is rid of the probe and of most of the noise. */
function measuredField(
  near: NearField,
  { waves, diagnostics }: Reconstruction,
  floor?: Ground,
): Pick<Measured, 'near' | 'noise'> & { peak: number } {
  const lastTheta = near.grid.thetaDeg[near.grid.thetaDeg.length - 1];
  const field = floor ? near : nearFieldOf(waves, regularGrid(1, lastTheta), near.radiusM);
  const peak = peakLength(field.values);
  const meanPower = field.values.reduce((total, value) => total + (value / peak) ** 2, 0) / (field.values.length / 4);
  const noise = 10 ** (diagnostics.residualDb / 10) / (floor ? meanPower : 1);
  // At a peak of 1 the solver's voltages are of an ordinary size, whatever the table's level.
  return {
    near: { ...field, values: field.values.map((value) => value / peak) },
    noise: Math.max(noise, 10 ** (LEAST_NOISE_DB / 10)),
    peak,
  };
}

/**
 * A reconstruction's pattern over a ground, with the waves that bounce between the ground and the body added. It runs
 * nec2c once for the scan and once for each ground.
 */
export async function correctCoupling(
  near: NearField,
  reconstruction: Reconstruction,
  options: CouplingOptions,
): Promise<CouplingCorrection> {
  const { ground, wheelsZ, floor, probe = IDEAL_PROBE, grid, window = PAPER_WINDOW, solver } = options;
  const { frequencyHz } = near;
  const uncorrected = reconstruction.pattern({ ground, wheelsZ, grid });
  if (floor) requireSolvable(floor, 'a scan that is corrected with a body');
  if (floor && !isDeepStrictEqual(probe, IDEAL_PROBE)) {
    throw new InputError('over a reflecting floor the coupling correction takes only an ideal probe');
  }
  const { model, warnings: meshWarnings } = loadBody(
    options.body,
    { ...options, frequencyHz },
    floor ? [floor, ground] : [ground],
  );
  const warnings = [...meshWarnings, ...placementWarnings(model, near, reconstruction.vehicleBox, wheelsZ)];
  findSolver(solver);
  const body = solvedBody(model, frequencyHz, solver);
  const { peak, ...field } = measuredField(near, reconstruction, floor);
  const box = searchBox(modelBox(model), reconstruction.vehicleBox, wheelsZ, LIGHT_SPEED / frequencyHz);
  const inputs = { near, model, floor, wheelsZ };
  let fit = fits.get(reconstruction);
  if (!fit || !isDeepStrictEqual(fit.inputs, inputs)) {
    solver?.onProgress?.(`fitting currents on ${model.segments.length} segments of the body to the near field`);
    fit = { inputs, excitation: await findExcitation({ ...field, floor, wheelsZ, box }, body) };
    fits.set(reconstruction, fit);
  }
  const added = await couplingField(fit.excitation, body, ground, uncorrected.grid);
  const start = floor ? reconstruction.pattern({ ground: floor, wheelsZ, grid, errorBars: false }) : uncorrected;
  const pattern = {
    ...uncorrected,
    values: start.values.map((value, at) => value + peak * added[at]),
    metadata: { ...uncorrected.metadata, coupling: 'corrected with a model of the body' },
  };
  const { unexplainedDb } = fit.excitation;
  if (unexplainedDb > POOR_FIT_DB) {
    const message = `currents on ${model.name} leave ${Math.round(100 * 10 ** (unexplainedDb / 10))} % of the near field's power unexplained, so the correction is uncertain: check that the model has the vehicle's shape and place, with its nose towards +x`;
    warnings.push({ code: 'body-fits-badly', message });
  }
  if (!isSolvable(ground)) {
    warnings.push({
      code: 'single-bounce',
      message: `nec2c cannot model ${ground.name}, so the correction holds only the first bounce between it and the body`,
    });
  }
  const size = compare(pattern, uncorrected, rowsWithin(pattern.grid, ...window).length > 0 ? window : [0, 90]);
  return { pattern, uncorrected, size, unexplainedDb, warnings };
}
