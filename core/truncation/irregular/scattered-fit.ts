// A scan that fills no grid, or that a probe of a higher order read: complete a grid, and send that down the usual path.
import { wavenumber } from '../../constants.ts';
import { InputError, type Warning } from '../../errors.ts';
import { checkBox } from '../../fields/box.ts';
import { isScattered, type MeasuredField } from '../../fields/scattered.ts';
import { LARGEST_REACH } from '../checks/find-outline.ts';
import { phaseWarnings } from '../checks/phase.ts';
import { checkDensity } from '../checks/sampling.ts';
import { orderFor } from '../orders.ts';
import { clippedCylinder, type Outline, outlineOf } from '../outline.ts';
import type { ReconstructOptions } from '../reconstruction.ts';
import { type Completion, complete, firstOrderOf, roughScan } from './complete.ts';
import type { Fitted, GridFit } from './fitted.ts';
import { withHoles } from './holes.ts';
import { densityOf } from './layout.ts';
import { changedRows, instructed, withoutRows, withoutZeros, withRows } from './repairs.ts';
import { checkedSamples, type Samples, samplesOf } from './samples.ts';
import { WELL_SEEN } from './solve.ts';

/** As far as the search for a missing vehicle box goes. */
const WIDEST_ORDER = 400;
const EVANESCENT_ORDERS = 20;

const LARGE_HOLES: Warning = {
  code: 'large-holes',
  message:
    'the scan has holes so large that the fit did not settle: towards them the pattern is a guess, so mind error95, and measure them if you can',
};

/**
 * A sphere that holds any vehicle which the samples can resolve. At low frequencies it keeps clear of the probes, as
 * sources close to them would need far more orders than their size calls for.
 */
function widestOutline({ near, layout, innerM }: Samples): Outline {
  const k = wavenumber(near.frequencyHz);
  const carried = Math.min(WIDEST_ORDER, 180 / densityOf(layout).stepDeg);
  let reach = Math.min(LARGEST_REACH * innerM, carried / k);
  const isTooClose = (): boolean => {
    const [close, far] = [innerM, 1000 * innerM].map((radiusM) => orderFor(k, reach, radiusM, -80));
    return close > far + Math.max(2, Math.min(EVANESCENT_ORDERS, 0.8 * carried - far));
  };
  while (isTooClose()) reach *= 0.98;
  return clippedCylinder(reach, -reach, reach, reach);
}

/** To the probes, a floor's reflection is the field of further sources under it. */
function withImage(outline: Outline, floorZ: number, limitM: number): Outline {
  const { radius, top, reach } = outline;
  return clippedCylinder(radius, Math.min(outline.bottom, 2 * floorZ - top), top, Math.max(reach, limitM));
}

function checkMethod(measured: MeasuredField, { method = 'eqc', probe }: ReconstructOptions): void {
  if (method === 'eqc') return;
  throw new InputError(
    isScattered(measured) || !probe?.patterns
      ? `${method} needs a full grid on one sphere, with every θ at every φ and φ all round in even steps, and these ${measured.values.length / 4} samples make none: take eqc, which needs no grid`
      : `${method} corrects for a first-order probe only: take eqc, which takes any probe's pattern`,
  );
}

/** Whether the outline holds the sources, as far as the checks can tell. */
const holds = ({ estimate, misfit, enlarged }: Fitted): boolean => !(misfit || enlarged || estimate.restrained);

export function fitScattered(measured: MeasuredField, options: ReconstructOptions, fitGrid: GridFit): Fitted {
  checkMethod(measured, options);
  const { vehicleBox } = options;
  const floorZ = options.floor && options.wheelsZ;
  const { near, warnings } = withoutZeros(instructed(checkedSamples(measured), options));
  const samples = samplesOf(near, options.probe, floorZ);
  if (vehicleBox) checkBox(vehicleBox, samples.innerM);
  const given = vehicleBox && outlineOf(vehicleBox);
  const density = densityOf(samples.layout);
  const sparse = checkDensity(density, near, given);
  const settings = { ...options, probe: firstOrderOf(samples.probe), dropRows: undefined, rewire: undefined };
  // Completing the grid gives the samples a phase, so a lack of one is looked for first.
  const rough = roughScan(samples);
  if (phaseWarnings(rough).length > 0) return fitGrid(rough.near, settings);

  const widest = widestOutline(samples);
  const fitWithin = (outline: Outline): [Fitted, Completion] => {
    const held = floorZ === undefined ? outline : withImage(outline, floorZ, widest.reach);
    const completion = complete(samples, held);
    const fitted = fitGrid(completion.near, settings);
    const rows = changedRows(completion.near, fitted.scan.near);
    if (rows.length === 0 || 2 * rows.length > samples.layout.grid.thetaDeg.length) return [fitted, completion];
    // A faulty probe has spoilt the holes around it. They are filled again without it, and the checks judge anew.
    const sound = complete(withoutRows(samples, rows), held);
    return [fitGrid(withRows(sound.near, sound.asIn(samples), samples, rows), settings), sound];
  };
  let [fitted, completion] = fitWithin(given ?? widest);
  // Sources outside the box would have filled the holes wrongly; and holes are filled better once a box is found.
  const mayGain = completion.least < WELL_SEEN || fitted.outline.reach > widest.reach;
  if (given && !holds(fitted) && given.reach < widest.reach) [fitted, completion] = fitWithin(widest);
  else if (!given && mayGain && holds(fitted)) [fitted, completion] = fitWithin(fitted.outline);
  if (!fitted.warnings.some(({ code }) => code === 'undersampled')) {
    warnings.push(...(given ? sparse : checkDensity(density, near, fitted.outline, 'found')));
  }
  if (!completion.converged) warnings.push(LARGE_HOLES);
  return withHoles({ ...fitted, warnings: [...warnings, ...fitted.warnings] }, completion);
}
