// A vehicle that is off centre, turned or tilted. The scan is checked and fitted as it is, on a cylinder about the
// turntable's axis that holds the vehicle. That hull is larger than the vehicle's own, which costs 5 to 15 dB; so where
// it can be, the scan is fitted again on its own hull. Then the waves are moved to the vehicle's axes.

import { InputError, type Warning } from '../../errors.ts';
import { type Box, checkBox, cylinderRadius, sphereRadius } from '../../fields/box.ts';
import { COARSE_GRID, rowMeans } from '../../fields/coarse.ts';
import { boxOf, checkPose, cornersOf, inRange, isPosed, offsetOf, type Pose } from '../../fields/pose.ts';
import type { MeasuredField } from '../../fields/scattered.ts';
import { norm } from '../../fields/vectors.ts';
import { rounded } from '../../units.ts';
import type { SphericalWaves } from '../../waves/expansion.ts';
import type { ErrorBars } from '../bounds.ts';
import { LARGEST_REACH } from '../checks/find-outline.ts';
import type { HullKind } from '../currents/hull.ts';
import { planOrder } from '../currents/plan.ts';
import { orderFor } from '../orders.ts';
import { outlineOf } from '../outline.ts';
import type { ReconstructOptions } from '../reconstruction.ts';
import { wavenumberOf } from '../scan.ts';
import type { Fitted, GridFit } from './fitted.ts';
import { powersOn } from './holes.ts';
import { movedToVehicle } from './moved.ts';
import { sumOf } from './operator.ts';
import { fitOwnHull, type OwnFit, orderInRange } from './own-hull.ts';

type AnyFit = (measured: MeasuredField, options: ReconstructOptions, fitGrid: GridFit) => Fitted;

/** Past this order in the range's axes, the second fit would take many minutes. */
const LARGEST_ORDER = 200;
/** As the choice of hull for a centred vehicle has them. */
const [CLEAN_DB, QUICK_BOX_ORDER] = [-70, 50];
const MOST_MISFIT = 2;

const POSE_MISFIT: Warning = {
  code: 'pose-misfit',
  message:
    'the data do not fit sources within the vehicle box as it is said to stand, though they fit a cylinder around it, which this result takes. Check the box, and the signs of the offset and the angles: a wrong pose turns the pattern',
};

/** A box that stands for the smallest cylinder about the range's axis that holds the posed vehicle. */
function boxInRange(box: Box, pose: Pose, radiusM: number): Box {
  checkBox(box, Number.POSITIVE_INFINITY);
  const corners = cornersOf(box).map((corner) => inRange(pose, corner));
  const reach = Math.max(...corners.map(norm));
  if (reach >= radiusM) {
    throw new InputError(
      `the vehicle does not fit in the range as it stands: a corner of its box is ${rounded(reach)} m from the centre, and the probes are at ${rounded(radiusM)} m. Check its offset`,
    );
  }
  const around = boxOf(corners);
  const share = Math.max(...corners.map(([x, y]) => Math.hypot(x, y))) / (cylinderRadius(around) || 1);
  return around.map((side, i) => (i < 4 ? share * side : side)) as unknown as Box;
}

/** The cylinder's bars, narrowed at each θ by what the vehicle's own hull gains there on random currents. */
function narrowed(errorBars: ErrorBars, own: OwnFit): ErrorBars {
  let errors: readonly SphericalWaves[] | undefined;
  return (sources, grid, over) => {
    errors ??= own.errors();
    const rows = { thetaDeg: grid.thetaDeg, phiDeg: COARSE_GRID.phiDeg };
    const [after, before] = errors.map((waves) => rowMeans(powersOn(waves, rows, over)));
    const factors = grid.thetaDeg.map((theta) => {
      const near = (means: Float64Array): number =>
        sumOf(means.filter((_, row) => Math.abs(grid.thetaDeg[row] - theta) <= 6));
      return Math.min(1, Math.sqrt(near(after) / near(before)) || 1);
    });
    return errorBars(sources, grid, over).map((bar, at) => bar * factors[Math.floor(at / grid.phiDeg.length)]);
  };
}

/** The fit again, on the vehicle's own hull, if it can be made and explains the data. */
function refitted(first: Fitted, { pose = {}, vehicleBox, hull: asked = 'auto', ridgeDb }: ReconstructOptions): Fitted {
  const { scan, estimate } = first;
  const { diagnostics, errorBars } = estimate;
  const { noiseDb } = diagnostics;
  const isOurs = vehicleBox && noiseDb !== undefined && ridgeDb === undefined && !scan.range.floor;
  if (!isOurs || first.enlarged || first.unsound || estimate.restrained) return first;
  const outline = outlineOf(vehicleBox);
  const pays = noiseDb > CLEAN_DB && planOrder('box', outline, scan.range) <= QUICK_BOX_ORDER;
  const hulls: HullKind[] = asked !== 'auto' ? [asked] : pays ? ['box', 'cylinder'] : ['cylinder'];
  // A vehicle that is only turned has the cylinder that it has had.
  if (hulls[0] === 'cylinder' && !isPosed({ ...pose, yaw: 0 })) return first;
  if (orderInRange(first, noiseDb) > LARGEST_ORDER || outline.reach >= scan.range.radiusM) return first;
  for (const hull of hulls) {
    const own = fitOwnHull(first, noiseDb, hull, outline, pose);
    if (own.misfit > MOST_MISFIT) continue;
    const better = {
      waves: own.waves,
      diagnostics: { ...diagnostics, hull },
      errorBars: errorBars && narrowed(errorBars, own),
    };
    return { ...first, pose, estimate: { ...estimate, ...better } };
  }
  return first.misfit ? first : { ...first, warnings: [...first.warnings, POSE_MISFIT] };
}

/**
 * The highest order that the vehicle radiates about its own origin. What a larger hull adds past it is error, and would
 * swamp any near field that is made of the waves. Over a floor it stays, as it cancels with its image.
 */
function orderInVehicle({ scan: { range }, outline, estimate, ...fitted }: Fitted, pose: Pose, box?: Box): number {
  if (range.floor) return Number.POSITIVE_INFINITY;
  const [k, { radiusM }] = [wavenumberOf(range), range];
  const isHeld = box && !fitted.enlarged && !fitted.warnings.includes(POSE_MISFIT);
  const reach = isHeld ? sphereRadius(box) : outline.reach + norm(offsetOf(pose));
  const depthDb = Math.min(-80, (estimate.diagnostics.noiseDb ?? 0) - 20);
  return orderFor(k, reach, reach < LARGEST_REACH * radiusM ? radiusM : 1000 * reach, depthDb);
}

/** The box, the wheels and the result are in the vehicle's axes. `fitAny` takes the scan in the range's. */
export function fitPosed(
  measured: MeasuredField,
  options: ReconstructOptions,
  fitAny: AnyFit,
  fitGrid: GridFit,
): Fitted {
  const { pose = {}, vehicleBox, floor, wheelsZ } = options;
  checkPose(pose);
  const lift = offsetOf(pose)[2];
  if (floor && (lift || pose.pitch || pose.roll)) {
    throw new InputError(
      'over a reflecting floor the wheels stand on it, so the pose takes an offset in x and y and a yaw, and no more',
    );
  }
  const settings: ReconstructOptions = {
    ...options,
    vehicleBox: vehicleBox && boxInRange(vehicleBox, pose, measured.radiusM),
    wheelsZ: wheelsZ === undefined || pose.pitch || pose.roll ? undefined : wheelsZ + lift,
    hull: vehicleBox && !floor ? 'cylinder' : options.hull,
  };
  const fitted = fitAny(measured, settings, (near, own) => refitted(fitGrid(near, own), options));
  return movedToVehicle(fitted, pose, orderInVehicle(fitted, pose, vehicleBox));
}
