// What the probes read of spherical waves at each sample, and the adjoint of that.
import { wavenumber } from '../../constants.ts';
import type { Grid } from '../../fields/grid.ts';
import type { Probe } from '../../fields/probe.ts';
import type { ScatteredNearField } from '../../fields/scattered.ts';
import { adjointReadPorts, readPorts } from '../../probes/read-ports.ts';
import { portResponses } from '../../probes/response.ts';
import type { SphericalWaves } from '../../waves/expansion.ts';
import { scaleByOrder } from '../../waves/radial.ts';
import { adjointSynthesize, synthesize } from '../../waves/synthesis.ts';
import { probeResponse } from '../probe-response.ts';
import { interpolationOf } from './interpolation.ts';
import type { Layout } from './layout.ts';
import { addTo, chain, conjugateFactors, type Operator } from './operator.ts';
import { type Shell, shellsOf } from './radii.ts';

export type Readings = Operator<SphericalWaves, Float64Array>;

/** The readings on a grid of one sphere, without the ports' leakage. */
export function gridReadings(grid: Grid, probe: Probe, frequencyHz: number, radiusM: number, order: number): Readings {
  if (probe.patterns) {
    const responses = portResponses(probe.patterns, wavenumber(frequencyHz), radiusM, order);
    return {
      apply: (waves) => readPorts(waves, responses, grid),
      adjoint: (values) => adjointReadPorts(values, responses, grid, order),
    };
  }
  const response = probeResponse({ frequencyHz, radiusM, probe }, order);
  const conjugate = conjugateFactors(response);
  return {
    apply: (waves) => synthesize(scaleByOrder(waves, response), grid),
    adjoint: (values) => scaleByOrder(adjointSynthesize(values, grid, order), conjugate),
  };
}

/** Both ports of each sample times its weight, or with `sign` −1 times the conjugate. */
function weighted(values: Float64Array, { weights }: Shell, sign: number): Float64Array {
  if (!weights) return values;
  const result = new Float64Array(values.length);
  for (let at = 0; at < values.length; at += 2) {
    const re = weights[2 * (at >> 2)];
    const im = sign * weights[2 * (at >> 2) + 1];
    result[at] = re * values[at] - im * values[at + 1];
    result[at + 1] = re * values[at + 1] + im * values[at];
  }
  return result;
}

/** The readings at the samples. They are good to about −90 dB, or if `precise` to −120 dB. */
export function readingsOf(
  near: ScatteredNearField,
  layout: Layout,
  probe: Probe,
  order: number,
  precise: boolean,
): Readings {
  const { frequencyHz, radiusM, radiiM } = near;
  const interpolation = interpolationOf(near, layout, order, precise ? 10 : 6);
  // A vehicle's field holds next to nothing of the highest order, whose error is by far the largest.
  const shells = radiiM ? shellsOf(radiiM, wavenumber(frequencyHz), order, precise ? 1e-5 : 1e-3) : [{ radiusM }];
  const spheres = shells.map((shell) =>
    chain(gridReadings(interpolation.grid, probe, frequencyHz, shell.radiusM, order), interpolation),
  );
  return {
    apply: (waves) =>
      shells.map((shell, i) => weighted(spheres[i].apply(waves), shell, 1)).reduce((a, b) => addTo(a, b)),
    adjoint: (values) =>
      shells
        .map((shell, i) => spheres[i].adjoint(weighted(values, shell, -1)))
        .reduce((sum, { te, tm }) => ({ order, te: addTo(sum.te, te), tm: addTo(sum.tm, tm) })),
  };
}
