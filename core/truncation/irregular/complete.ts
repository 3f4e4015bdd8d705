// From any samples to a tidy grid that says the same. Currents on a hull are fitted to the samples where they lie. The
// grid is their field plus what the fit left over, so it keeps the scan's noise and faults; and its parts along the
// modes are set so that the fit of the grid gives those currents again.
import { type NearField, samplePower } from '../../fields/field.ts';
import { sampleCount } from '../../fields/grid.ts';
import type { Probe } from '../../fields/probe.ts';
import { seededRandom } from '../../random.ts';
import { wholePlan } from '../currents/equivalent-currents.ts';
import type { Outline } from '../outline.ts';
import { prepareScan, type Scan } from '../scan.ts';
import type { Layout } from './layout.ts';
import { modesOf } from './modes.ts';
import { addTo, chain, type Operator, scaledEach } from './operator.ts';
import { gridReadings, readingsOf } from './readings.ts';
import type { Samples } from './samples.ts';
import { type Solution, solve } from './solve.ts';

export interface Completion extends Pick<Solution, 'least' | 'converged'> {
  readonly near: NearField;
  /** The grid as other samples of the same scan have it: the fitted field, plus what those differ from it by. */
  asIn(others: Samples): NearField;
  /** Random values on the grid, as large as the errors that it has beyond its noise. */
  draws(): Float64Array[];
}

/** At each node, the sum of its samples over `count` to the power `exponent`; and how many it has. */
function onNodes({ grid, nodes }: Layout, values: Float64Array, exponent: number): [Float64Array, Int32Array] {
  const counts = new Int32Array(sampleCount(grid));
  for (const node of nodes) counts[node]++;
  const sums = new Float64Array(4 * counts.length);
  for (let sample = 0; sample < nodes.length; sample++) {
    const node = nodes[sample];
    const share = counts[node] === 1 ? 1 : counts[node] ** -exponent;
    for (let part = 0; part < 4; part++) sums[4 * node + part] += share * values[4 * sample + part];
  }
  return [sums, counts];
}

/** What the fit left, moved to the nearest nodes. Nodes without a sample get noise like that of most others. */
function leftOver(layout: Layout, { residual, resolved }: Solution): Float64Array {
  const [values, counts] = onNodes(layout, residual, 0.5);
  const samples = layout.nodes.length;
  const stride = Math.ceil(samples / 5000);
  const powers = new Float64Array(Math.floor(samples / stride)).map((_, i) => samplePower(residual, i * stride)).sort();
  // The median of χ² with four degrees of freedom is 3.36, and the fit has taken its share of them.
  const deviation = Math.sqrt(powers[powers.length >> 1] / 3.36 / Math.max(0.1, 1 - resolved / (2 * samples)));
  const random = seededRandom(1, 'holes');
  for (let at = 0; at < values.length; at++) if (counts[at >> 2] === 0) values[at] = deviation * random.normal();
  return values;
}

/** The probe that a completed grid is as if read by. */
export const firstOrderOf = ({ elements, leakage }: Probe): Probe => ({ elements, leakage });

/** Each node has the mean of the samples that are nearest to it, or nothing. */
export function roughScan({ near, layout, probe }: Samples): Scan {
  const { kind, frequencyHz, radiusM, port, metadata } = near;
  const [values] = onNodes(layout, near.values, 1);
  const named = { ...(port !== undefined && { port }), ...(metadata && { metadata }) };
  return prepareScan({ kind, frequencyHz, radiusM, grid: layout.grid, values, ...named }, firstOrderOf(probe));
}

export function complete(samples: Samples, outline: Outline): Completion {
  const { near, layout, probe } = samples;
  const [{ frequencyHz, radiusM }, { grid }, rough] = [near, layout, roughScan(samples)];
  const modes = modesOf(wholePlan('cylinder', outline, rough), frequencyHz);
  const models: Operator<Float64Array, Float64Array>[] = [];
  // A node stands for several samples where there are more of them, and then has less noise.
  const share = Math.min(1, sampleCount(grid) / layout.nodes.length);
  const solution = solve({
    modes,
    readings: (precise) => (models[+precise] ??= chain(modes, readingsOf(near, layout, probe, modes.order, precise))),
    values: near.values,
    weight: share / grid.phiDeg.length,
  });
  const { amounts, ridge } = solution;
  const onGrid = chain(modes, gridReadings(grid, rough.range.probe, frequencyHz, radiusM, modes.order));
  const left = addTo(new Float64Array(4 * sampleCount(grid)), leftOver(layout, solution), Math.sqrt(share));
  // The grid's fit is x if the modes' inner products with what is left over are λ·x.
  const lacking = addTo(
    amounts.map((amount) => ridge * amount),
    onGrid.adjoint(left),
    -1 / grid.phiDeg.length,
  );
  const guard = Math.max(1e-3 * ridge, 0.1 * modes.leastRidge);
  const shift = scaledEach(
    lacking,
    modes.strengths.map((strength) => 1 / (strength + guard)),
  );
  const asData = modes.strengths.map((strength) => 1 + ridge / (strength + guard));
  return {
    ...solution,
    near: { ...rough.near, values: addTo(left, onGrid.apply(addTo(shift, amounts))) },
    asIn(others) {
      const read = readingsOf(others.near, others.layout, probe, modes.order, true).apply(modes.apply(amounts));
      const [differences] = onNodes(others.layout, addTo(others.near.values.slice(), read, -1), 1);
      return { ...rough.near, values: addTo(differences, onGrid.apply(amounts)) };
    },
    draws: () => solution.draws().map((draw) => onGrid.apply(scaledEach(draw, asData))),
  };
}
