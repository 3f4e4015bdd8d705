// The currents that flowed during the scan are written as the body's response to a mixture of trial sources, plus loose
// currents for whatever that leaves unexplained. Over the ground, the same mixture and the reflected field of what the
// solver does not hold give the body other currents. What the difference radiates is the correction.
import { LIGHT_SPEED, wavenumber } from '../../core/constants.ts';
import type { Box } from '../../core/fields/box.ts';
import type { NearField } from '../../core/fields/field.ts';
import type { Grid } from '../../core/fields/grid.ts';
import { norm } from '../../core/fields/vectors.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { powerDb } from '../../core/units.ts';
import { padded, powers, product, rowRange, sum, totalPower } from './columns.ts';
import { directPath, type Element, induced, interaction, type Propagator } from './elements.ts';
import { crossedDipoles, lattice, locate } from './locate.ts';
import { likeliestMixture } from './mixture.ts';
import { type Currents, radiate } from './radiation.ts';
import { directionsFor, pickReadings } from './readings.ts';
import { reflectedPath } from './reflected-path.ts';
import { placeTrialSources, type TrialSources } from './trial-sources.ts';

/** The body as a full-wave solver has it. */
export interface SolvedBody {
  readonly wires: readonly Element[];
  /** The current in each wire (a row) for each column of voltages, over a ground or in free space. */
  solve(voltages: ComplexMatrix, ground: Ground | undefined): Promise<ComplexMatrix>;
  canSolveOver(ground: Ground): boolean;
}

export interface Measured {
  /** As an ideal probe reads it. */
  readonly near: NearField;
  readonly floor?: Ground;
  readonly wheelsZ: number;
  /** Holds every antenna, and counts from the ground. */
  readonly box: Box;
  /** The power of the noise as a share of that of the signal. */
  readonly noise: number;
}

/** What excited the body during the scan, and the currents that flowed. */
export interface Excitation {
  readonly measured: Measured;
  /** On each wire, straight from the trial sources. */
  readonly voltages: ComplexMatrix;
  /** The solver's currents in the wires. */
  readonly response: ComplexMatrix;
  /** All other currents, on the wires first and then beside them. */
  readonly loose: Currents;
  /** How many of them, at the end, are the trial dipoles. */
  readonly dipoleCount: number;
  /** The part of the near field that the body's response leaves unexplained. */
  readonly unexplainedDb: number;
}

function pathsOver(
  { near, floor }: Measured,
  observers: readonly Element[],
  sources: readonly Element[],
): Propagator[] {
  const direct = directPath(wavenumber(near.frequencyHz));
  return floor && sources.length > 0 ? [direct, reflectedPath(floor, near.frequencyHz, observers, sources)] : [direct];
}

/** A column for each trial source: the fed wires, then the dipoles. */
function trialVoltages(
  wires: readonly Element[],
  { fedWires, dipoles }: TrialSources,
  paths: readonly Propagator[],
): ComplexMatrix {
  const voltages = padded(
    interaction(wires, dipoles, paths),
    wires.length,
    fedWires.length + dipoles.length,
    0,
    fedWires.length,
  );
  for (const [column, wire] of fedWires.entries()) voltages.re[wire * voltages.cols + column] = 1;
  return voltages;
}

/** Fits the near field. It takes one run of the solver, over the floor or in free space. */
export async function findExcitation(measured: Measured, body: SolvedBody): Promise<Excitation> {
  const { near, wheelsZ, box, noise } = measured;
  const { wires } = body;
  const wavelengthM = LIGHT_SPEED / near.frequencyHz;
  const usualLength = wires.reduce((total, { span }) => total + norm(span), 0) / wires.length;
  const elements = [...wires, ...crossedDipoles(lattice(box, wavelengthM), usualLength)];
  const { probes, field } = pickReadings(near, wheelsZ, directionsFor(box, wavelengthM));
  const seen = interaction(probes, elements, pathsOver(measured, probes, elements));
  const { heat, prior } = locate(elements, wires.length, seen, field, wavelengthM, noise);

  const trials = placeTrialSources(elements, wires.length, heat, box, wavelengthM);
  const { fedWires, dipoles } = trials;
  const responses = await body.solve(trialVoltages(wires, trials, pathsOver(measured, wires, dipoles)), measured.floor);
  const count = responses.cols;
  const trialFields = sum(
    product(seen, padded(responses, elements.length, count)),
    padded(
      interaction(probes, dipoles, pathsOver(measured, probes, dipoles)),
      probes.length,
      count,
      0,
      fedWires.length,
    ),
  );
  // Each trial source is as likely as any other to drive a given amount of current.
  const driven = new Float64Array(count).fill(1, fedWires.length);
  for (const [at, power] of powers(responses).entries()) driven[at % count] += power;
  const mixture = likeliestMixture(
    prior.whiten(trialFields),
    prior.whiten(field),
    driven.map((power) => 1 / Math.sqrt(power)),
  );

  const rest = sum(field, product(trialFields, mixture), -1);
  const all = [...elements, ...dipoles];
  const inDipoles = padded(rowRange(mixture, fedWires.length, count), all.length, 1, elements.length);
  return {
    measured,
    voltages: product(
      trialVoltages(wires, trials, pathsOver({ ...measured, floor: undefined }, wires, dipoles)),
      mixture,
    ),
    response: product(responses, mixture),
    loose: { elements: all, amperes: sum(padded(prior.currents(rest), all.length, 1), inDipoles) },
    unexplainedDb: powerDb(totalPower(rest) / totalPower(field)),
    dipoleCount: dipoles.length,
  };
}

/**
 * The values to add to the reconstruction's pattern: to the one over `ground` for a scan in free space, and to the one
 * over the floor for a scan over a floor. It takes one run of the solver.
 */
export async function couplingField(
  excitation: Excitation,
  body: SolvedBody,
  ground: Ground,
  grid: Grid,
): Promise<Float64Array> {
  const { measured, response, loose } = excitation;
  const { floor, wheelsZ } = measured;
  const { frequencyHz } = measured.near;
  const { wires } = body;
  const { elements } = loose;
  const onWires = (amperes: ComplexMatrix): ComplexMatrix => padded(amperes, elements.length, 1);
  const echo = (from: Ground, amperes: ComplexMatrix): ComplexMatrix =>
    induced(wires, elements, amperes, reflectedPath(from, frequencyHz, wires, elements));
  const scanned = sum(loose.amperes, onWires(response));
  // Where the solver cannot hold the ground, the body answers in free space to the first bounce of all currents.
  const held = body.canSolveOver(ground);
  let voltages = sum(excitation.voltages, echo(ground, held ? loose.amperes : scanned));
  if (floor) {
    // The loose currents were measured with the floor's echo in them; that of the trial dipoles was left out above.
    const fitted = rowRange(loose.amperes, 0, elements.length - excitation.dipoleCount);
    voltages = sum(voltages, echo(floor, onWires(fitted)), -1);
  }
  const change = sum(await body.solve(voltages, held ? ground : undefined), response, -1);
  if (!floor) return radiate({ elements: wires, amperes: change }, frequencyHz, ground, wheelsZ, grid);
  const before = radiate({ elements, amperes: scanned }, frequencyHz, floor, wheelsZ, grid);
  const after = radiate({ elements, amperes: sum(scanned, onWires(change)) }, frequencyHz, ground, wheelsZ, grid);
  return after.map((value, at) => value - before[at]);
}
