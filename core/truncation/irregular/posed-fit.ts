// A vehicle that is off centre, turned or tilted. The scan is checked as it is, on a cylinder about the turntable's
// axis that holds the vehicle. That hull is larger than the vehicle's own, and costs 5 to 15 dB; so where it can be,
// the scan is fitted again on the vehicle's own hull, and completed to the grid of a range centred on the vehicle.
import { wavenumber } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import { type Box, checkBox, cylinderRadius } from '../../fields/box.ts';
import { boxOf, checkPose, cornersOf, inRange, offsetOf, type Pose } from '../../fields/pose.ts';
import { isScattered, type MeasuredField } from '../../fields/scattered.ts';
import { norm } from '../../fields/vectors.ts';
import { rounded } from '../../units.ts';
import type { HullKind } from '../currents/hull.ts';
import { planOrder } from '../currents/plan.ts';
import { orderFor } from '../orders.ts';
import { outlineOf } from '../outline.ts';
import type { ReconstructOptions } from '../reconstruction.ts';
import { noiseLevelDb } from '../scan.ts';
import { complete } from './complete.ts';
import { type Fitted, type GridFit, isFaultless } from './fitted.ts';
import { withHoles } from './holes.ts';
import { movedToVehicle } from './moved.ts';
import { samplesOf } from './samples.ts';
import type { ScanSettings } from './settings.ts';

type AnyFit = (measured: MeasuredField, options: ReconstructOptions) => Fitted;

/** Past this order in the range's axes, the second fit would take many minutes. */
const LARGEST_ORDER = 200;
/** As the choice of hull for a centred vehicle has them. */
const [CLEAN_DB, QUICK_BOX_ORDER] = [-70, 50];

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

function refitted(
  measured: MeasuredField,
  first: Fitted,
  options: ReconstructOptions & ScanSettings,
  fitGrid: GridFit,
): Fitted | undefined {
  const { pose = {}, vehicleBox, hull: asked = 'auto' } = options;
  const { range } = first.scan;
  const { noiseDb } = first.estimate.diagnostics;
  if (!vehicleBox || noiseDb === undefined || range.floor || first.misfit || first.unsound) return undefined;
  // A grid's faulty rows are mended in the first fit; scattered samples are not.
  const isWhole = !isScattered(measured) && !options.probe?.patterns;
  if (!isWhole && !isFaultless(first)) return undefined;
  const samples = isWhole ? samplesOf(first.scan.near, range.probe) : samplesOf(measured, options.probe);
  const depthDb = Math.max(-115, noiseDb - 15);
  const order = orderFor(wavenumber(range.frequencyHz), first.outline.reach, samples.innerM, depthDb);
  const outline = outlineOf(vehicleBox);
  if (order > LARGEST_ORDER || outline.reach >= range.radiusM) return undefined;
  const pays = noiseDb > CLEAN_DB && planOrder('box', outline, range) <= QUICK_BOX_ORDER;
  const hulls: HullKind[] = asked !== 'auto' ? [asked] : pays ? ['box', 'cylinder'] : ['cylinder'];
  for (const hull of hulls) {
    const completion = complete(samples, { hull, outline, placed: { pose, order } });
    const { near, probe, noiseVariance, converged } = completion;
    const misfitDb = noiseLevelDb(first.scan, (noiseVariance * completion.share) / near.grid.phiDeg.length);
    if (!converged || misfitDb > Math.max(noiseDb + 1, -80)) continue;
    const second = fitGrid(near, { ...options, probe, hull, diagnose: false, mend: false, dropRows: undefined });
    if (!second.estimate.restrained) return withHoles({ ...second, warnings: first.warnings }, completion);
  }
  return undefined;
}

/** The box, the wheels and the result are in the vehicle's axes. */
export function fitPosed(
  measured: MeasuredField,
  options: ReconstructOptions & ScanSettings,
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
  const first = fitAny(measured, {
    ...options,
    vehicleBox: vehicleBox && boxInRange(vehicleBox, pose, measured.radiusM),
    wheelsZ: wheelsZ === undefined || pose.pitch || pose.roll ? undefined : wheelsZ + lift,
    hull: vehicleBox && !floor ? 'cylinder' : options.hull,
  });
  return refitted(measured, first, options, fitGrid) ?? movedToVehicle(first, pose);
}
