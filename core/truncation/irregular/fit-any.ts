import { isFullCircle } from '../../fields/grid.ts';
import { isPosed } from '../../fields/pose.ts';
import { isScattered, type MeasuredField } from '../../fields/scattered.ts';
import { calibrateProbes } from '../../probes/calibration.ts';
import { checkOptions } from '../checks/options.ts';
import type { ReconstructOptions } from '../reconstruction.ts';
import type { Fitted, GridFit } from './fitted.ts';
import { fitPosed } from './posed-fit.ts';
import { fitScattered } from './scattered-fit.ts';

function fitInRange(measured: MeasuredField, options: ReconstructOptions, fitGrid: GridFit): Fitted {
  const isTidy = !isScattered(measured) && isFullCircle(measured.grid) && !options.probe?.patterns;
  return isTidy ? fitGrid(measured, options) : fitScattered(measured, options, fitGrid);
}

/** Any scan, by any probe, of a vehicle in any pose. What is tidy goes straight to `fitGrid`. */
export function fitAny(given: MeasuredField, options: ReconstructOptions, fitGrid: GridFit): Fitted {
  checkOptions(options);
  const measured = options.probeGains ? calibrateProbes(given, options.probeGains) : given;
  return isPosed(options.pose)
    ? fitPosed(measured, options, fitInRange, fitGrid)
    : fitInRange(measured, options, fitGrid);
}
