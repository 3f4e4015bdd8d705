import { isFullCircle } from '../../fields/grid.ts';
import { isPosed } from '../../fields/pose.ts';
import { isScattered, type MeasuredField } from '../../fields/scattered.ts';
import { calibrateProbes } from '../../probes/calibration.ts';
import { checkOptions } from '../checks/options.ts';
import type { ReconstructOptions } from '../reconstruction.ts';
import type { Fitted, GridFit } from './fitted.ts';
import { fitPosed } from './posed-fit.ts';
import { fitScattered } from './scattered-fit.ts';
import type { ScanSettings } from './settings.ts';

/** Any scan, by any probe, of a vehicle in any pose. What is tidy goes straight to `fitGrid`. */
export function fitAny(given: MeasuredField, options: ReconstructOptions & ScanSettings, fitGrid: GridFit): Fitted {
  checkOptions(options);
  const inRange = (measured: MeasuredField, settings: ReconstructOptions): Fitted =>
    isScattered(measured) || settings.probe?.patterns || !isFullCircle(measured.grid)
      ? fitScattered(measured, settings, fitGrid)
      : fitGrid(measured, settings);
  const measured = options.probeGains ? calibrateProbes(given, options.probeGains) : given;
  return isPosed(options.pose) ? fitPosed(measured, options, inRange, fitGrid) : inRange(measured, options);
}
