// Over the ground, the fitted sources and the echo of all that the solver does not hold give the body other currents, and
// change the antenna's own. What the difference radiates is the correction.
import { add, type Complex, sub } from '../../core/complex.ts';
import { wavenumber } from '../../core/constants.ts';
import { type Grid, regularGrid } from '../../core/fields/grid.ts';
import { plus } from '../../core/fields/vectors.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import { powerDb } from '../../core/units.ts';
import { addVoltages, dipolesOn, type SolvedBody } from './body.ts';
import { picked, product, reaction, sideBySide, sum, vectorPowers } from './columns.ts';
import {
  bothPaths,
  type Dipoles,
  directPath,
  fieldOf,
  type Path,
  shifted,
  together,
  type Vectors,
} from './elements.ts';
import type { Excitation } from './excitation.ts';
import { feedChange } from './feed.ts';
import { radiateDipoles } from './radiation.ts';
import { reflectedPath } from './reflected-path.ts';
import { trialDipoles, trialVoltages } from './trial-sources.ts';

/** What a ground does to the currents that flowed during the scan. The dipoles stand where the vehicle did. */
export interface Change {
  /** What radiates over the ground in addition: for a scan over a floor, in place of `taken` over that floor. */
  readonly added: Dipoles;
  readonly taken?: Dipoles;
  /** The moments on the body during the scan. */
  readonly during: Vectors;
  /** The share by which the antenna's current grows. */
  readonly feed: Complex;
  /** The part of what the change in the body's currents radiates that the antenna alone does not account for. */
  readonly strayDb: number;
}

/** On which the antenna's part of the change is compared with the whole. */
const LOW_SKY: Grid = { ...regularGrid(5), thetaDeg: [62, 70, 76, 81, 86] };

/** The loose dipoles are faint beside the trials, and the echo of only this many of them is followed to the body. */
const MOST_ECHOED = 400;

function strongest({ points, moments }: Dipoles): Dipoles {
  const strengths = vectorPowers(moments);
  const least = strengths.toSorted().at(-MOST_ECHOED) ?? 0;
  const kept = (parts: Float64Array): Float64Array => parts.filter((_, i) => strengths[Math.floor(i / 3)] >= least);
  return { points: kept(points), moments: { re: kept(moments.re), im: kept(moments.im) } };
}

/** The path by way of a ground that lies `liftM` under z = 0. */
function echoPath(ground: Ground, frequencyHz: number, { points }: Dipoles, liftM: number): Path {
  const all = shifted(points, [0, 0, liftM]);
  const path = reflectedPath(ground, frequencyHz, all, all);
  // The echo depends on the sum of the two heights.
  return ({ centre, span }, at, field) => path({ centre: plus(centre, [0, 0, 2 * liftM]), span }, at, field);
}

function voltagesOf(body: SolvedBody, dipoles: Dipoles, path: Path): ComplexMatrix {
  const voltages = complexMatrix(body.widths.length, 1);
  addVoltages(body, fieldOf(dipoles, body.points, path), voltages);
  return voltages;
}

/** It takes one factorisation of the body over the ground. */
export async function changeOver(ground: Ground, excitation: Excitation, body: SolvedBody): Promise<Change> {
  const { measured, sources, loose, antenna, shift } = excitation;
  const { floor, pause } = measured;
  const { frequencyHz } = measured.near;
  const k = wavenumber(frequencyHz);
  const [before, ownBefore] = [sources, antenna].map(({ responses, weights }) => product(responses, weights));
  const [fitted, own] = [sources, antenna].map(({ trials, weights }) => trialDipoles(trials, weights));
  const [beside, during] = [together(fitted, loose), dipolesOn(body, before)];
  const scanned = together(beside, during);
  const direct = directPath(k);
  const byGround = echoPath(ground, frequencyHz, scanned, shift[2]);
  const byFloor = floor && echoPath(floor, frequencyHz, scanned, 0);
  const [straight, ownStraight] = [sources, antenna].map(({ trials, weights }) =>
    product(trialVoltages(body, trials, direct), weights),
  );
  await pause();
  const echoed = strongest(loose);
  let voltages = sum(straight, voltagesOf(body, together(fitted, echoed), byGround));
  // The loose dipoles were fitted with the body's answer to their echo in them.
  if (byFloor) voltages = sum(voltages, voltagesOf(body, echoed, byFloor), -1);
  const ownVoltages = sum(ownStraight, voltagesOf(body, own, byGround));
  const solved = await body.solve(sideBySide(voltages, ownVoltages), ground, shift[2]);
  const [after, ownAfter] = [0, 1].map((column) => picked(solved, 'all', [column]));

  const reactionOver = (path: Path | undefined, currents: ComplexMatrix): Complex => {
    if (!path) return reaction(ownStraight, currents);
    const withBody = reaction(sum(ownStraight, voltagesOf(body, own, path)), currents);
    return add(withBody, reaction(own.moments, fieldOf(beside, own.points, path)));
  };
  const grown = sub(reactionOver(byGround, after), reactionOver(byFloor, before));
  const feed = feedChange(antenna, grown, body, byFloor ? bothPaths(direct, byFloor) : direct, k);

  const placed = ({ points, moments }: Dipoles): Dipoles => ({ points: shifted(points, shift), moments });
  const radiated = (currents: ComplexMatrix): number =>
    radiateDipoles(placed(dipolesOn(body, currents)), frequencyHz, ground, 0, LOW_SKY).reduce(
      (total, part) => total + part * part,
      Number.MIN_VALUE,
    );
  const change = sum(after, before, -1);
  const strayDb = powerDb(radiated(sum(change, sum(ownAfter, ownBefore, -1), -1)) / radiated(change));
  const common = { during: during.moments, feed, strayDb };
  if (!floor) return { ...common, added: placed(dipolesOn(body, change)) };
  return { ...common, added: placed(together(beside, dipolesOn(body, after))), taken: placed(scanned) };
}

/** The values to add to the pattern: to the one over `ground` for a scan in free space, else to the one over the floor. */
export function couplingField(
  { measured }: Excitation,
  { added, taken }: Change,
  ground: Ground,
  grid: Grid,
): Float64Array {
  const { near, floor, wheelsZ } = measured;
  const values = radiateDipoles(added, near.frequencyHz, ground, wheelsZ, grid);
  const gone = floor && taken && radiateDipoles(taken, near.frequencyHz, floor, wheelsZ, grid);
  return gone ? values.map((value, at) => value - gone[at]) : values;
}
