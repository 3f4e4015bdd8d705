// Currents on the vehicle's own hull, where that stands off the axis. Fitted alone they would take thousands of steps,
// as no plan is near to them. So the cylinder about the axis stays in the model, with weak currents, and what those
// may radiate counts as noise. That is diagonal in the cylinder's modes, and leaves a matrix whose condition is about
// the ratio of the two hulls' currents, at any frequency.
import { wavenumber } from '../../constants.ts';
import type { Pose } from '../../fields/pose.ts';
import { seededRandom } from '../../random.ts';
import { type SphericalWaves, zeroWaves } from '../../waves/expansion.ts';
import { wholePlan } from '../currents/equivalent-currents.ts';
import type { HullKind } from '../currents/hull.ts';
import { orderFor } from '../orders.ts';
import type { Outline } from '../outline.ts';
import type { Fitted } from './fitted.ts';
import { lanczos } from './lanczos.ts';
import { modesOf } from './modes.ts';
import { addTo, chain, scaledEach, squaredLength, sumOf } from './operator.ts';
import { placementOf } from './placement.ts';
import { gridReadings } from './readings.ts';

export interface OwnFit {
  /** In the range's axes. */
  readonly waves: SphericalWaves;
  /** The power that the hull leaves unexplained, over that which the model allows for. */
  readonly misfit: number;
  /** On random currents and noise: the error of this fit, and that of the cylinder's alone. */
  errors(): readonly [SphericalWaves, SphericalWaves];
}

/** The power of the cylinder's currents over that of the vehicle's. The error of the first falls half as many dB. */
const SHARES: Record<HullKind, number> = { cylinder: 3e-3, box: 3e-5 };
/** The steps end when the error is that of the noise in this many modes, of some thousands. */
const TOLERANCE = 300;

/** The order of the posed vehicle's field at the probes, down to the noise. */
export function orderInRange({ scan: { range }, outline }: Fitted, noiseDb: number): number {
  return orderFor(wavenumber(range.frequencyHz), outline.reach, range.radiusM, Math.max(-90, noiseDb));
}

/** a + factor·b. */
function sumOfWaves(a: SphericalWaves, b: SphericalWaves, factor: number): SphericalWaves {
  const sum = zeroWaves(Math.max(a.order, b.order), a.frequencyHz);
  for (const kind of ['te', 'tm'] as const) {
    sum[kind].set(a[kind]);
    addTo(sum[kind].subarray(0, b[kind].length), b[kind], factor);
  }
  return sum;
}

/** `first` is the fit on the cylinder, with noise at `noiseDb`; `outline` is in the vehicle's axes. */
export function fitOwnHull(first: Fitted, noiseDb: number, hull: HullKind, outline: Outline, pose: Pose): OwnFit {
  const { scan } = first;
  const { frequencyHz, radiusM, probe } = scan.range;
  const { grid, values } = scan.near;
  const columns = grid.phiDeg.length;
  const outer = modesOf(wholePlan('cylinder', first.outline, scan), frequencyHz);
  const own = modesOf(wholePlan(hull, outline, scan), frequencyHz);
  const order = orderInRange(first, noiseDb);
  const placed = chain(own, placementOf(pose, frequencyHz, own.order, order));
  const ownRead = chain(placed, gridReadings(grid, probe, frequencyHz, radiusM, order));
  const outerRead = chain(outer, gridReadings(grid, probe, frequencyHz, radiusM, outer.order));

  // Variances are those of one number of the azimuthal spectrum, and of one amount.
  const power = squaredLength(values) / columns;
  const [ownVariance, outerVariance] = [own, outer].map(({ strengths }) => power / sumOf(strengths));
  const weakVariance = SHARES[hull] * outerVariance;
  const noiseVariance = Math.max(
    (scan.peak ** 2 * 10 ** (noiseDb / 10)) / 2 / columns,
    outerVariance * outer.leastRidge,
  );
  const least = Math.max(0.1 * outer.leastRidge, (0.01 * noiseVariance) / outerVariance);
  const weights = outer.strengths.map((s) =>
    s > least ? 1 / Math.sqrt(s * (weakVariance * s + noiseVariance)) / columns : 0,
  );
  const whitened = (read: Float64Array): Float64Array => scaledEach(outerRead.adjoint(read), weights);
  const back = (white: Float64Array): Float64Array => ownRead.adjoint(outerRead.apply(scaledEach(white, weights)));
  const multiply = (amounts: Float64Array): Float64Array =>
    addTo(amounts.slice(), back(whitened(ownRead.apply(amounts))), ownVariance);
  const outerFit = (read: Float64Array, variance: number): SphericalWaves =>
    outer.apply(
      scaledEach(
        outerRead.adjoint(read),
        outer.strengths.map((s) => 1 / (s + noiseVariance / variance) / columns),
      ),
    );
  const fit = (read: Float64Array, tolerance: number): Omit<OwnFit, 'errors'> => {
    // No eigenvalue is under 1, so the residual bounds the error.
    const krylov = lanczos(multiply, back(whitened(read)), ({ residual }) => residual * ownVariance < tolerance);
    const amounts = krylov.applied((eigenvalue) => ownVariance / eigenvalue);
    const left = addTo(read.slice(), ownRead.apply(amounts), -1);
    const misfit = squaredLength(whitened(left)) / weights.filter(Boolean).length;
    return { waves: sumOfWaves(placed.apply(amounts), outerFit(left, weakVariance), 1), misfit };
  };
  return {
    ...fit(values, TOLERANCE),
    errors() {
      const random = seededRandom(1, 'own hull');
      const amounts = new Float64Array(2 * own.strengths.length).map(
        () => Math.sqrt(ownVariance / 2) * random.normal(),
      );
      const read = ownRead
        .apply(amounts)
        .map((part) => part + Math.sqrt((noiseVariance * columns) / 2) * random.normal());
      const truth = placed.apply(amounts);
      return [
        sumOfWaves(fit(read, 20 * TOLERANCE).waves, truth, -1),
        sumOfWaves(outerFit(read, outerVariance), truth, -1),
      ];
    },
  };
}
