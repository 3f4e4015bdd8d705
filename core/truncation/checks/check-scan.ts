import type { Warning } from '../../errors.ts';
import { checkBox, formatBox } from '../../fields/box.ts';
import type { NearField } from '../../fields/field.ts';
import { wholePlan } from '../currents/equivalent-currents.ts';
import { boxAround, describeOutline, type Outline, outlineOf } from '../outline.ts';
import type { ReconstructOptions } from '../reconstruction.ts';
import { prepareScan, type Scan } from '../scan.ts';
import { diagnose } from './diagnosis.ts';
import { findOutline } from './find-outline.ts';
import { checkOptions, coverageWarnings, floorWarnings, sizeWarnings } from './options.ts';
import { checkSampling, checkSamplingBlind } from './sampling.ts';
import type { CheckSettings } from './settings.ts';

export interface CheckedScan {
  /** What to transform: faulty rows are mended or left out. */
  readonly scan: Scan;
  /** Where the sources are taken to lie. */
  readonly outline: Outline;
  /** Whether that is more than the vehicle box, which proved too small. It has no sides, so its hull is a cylinder. */
  readonly enlarged: boolean;
  /** Whether a warning already says that the data do not fit. */
  readonly misfit: boolean;
  /** Whether a slip stands that error bars cannot allow for, so that no direction should be trusted. */
  readonly unsound: boolean;
  readonly warnings: readonly Warning[];
}

const UNSOUND = ['time-convention', 'wrong-frequency-or-radius', 'floor-not-given', 'small-range', 'dead-probe'];

function chosenBoxWarning(outline: Outline): Warning {
  return {
    code: 'box-chosen',
    message: `no vehicle box was given; from the data, the sources are taken to lie ${describeOutline(outline)}, inside the box ${formatBox(boxAround(outline))}`,
  };
}

/** Refuses what cannot be transformed, mends what can be mended, and names every other slip that the data show. */
export function checkScan(near: NearField, options: ReconstructOptions & CheckSettings = {}): CheckedScan {
  const { method = 'eqc', vehicleBox, floor, wheelsZ, probe } = options;
  checkOptions(options);
  const scan = prepareScan(near, probe, floor && wheelsZ !== undefined ? { ground: floor, z: wheelsZ } : undefined);
  if (vehicleBox) checkBox(vehicleBox, near.radiusM);
  const warnings = vehicleBox ? checkSampling(scan, outlineOf(vehicleBox)) : checkSamplingBlind(scan);
  const outline = vehicleBox ? outlineOf(vehicleBox) : findOutline(scan, wheelsZ);
  if (!vehicleBox) warnings.push(chosenBoxWarning(outline));
  warnings.push(...floorWarnings(near, options), ...coverageWarnings(scan), ...sizeWarnings(scan));
  const built = method === 'eqc' && options.hull !== 'box' ? wholePlan('cylinder', outline, scan) : undefined;
  const diagnosis = options.diagnose === false ? {} : diagnose(scan, outline, wheelsZ, built);
  if (diagnosis.warning) warnings.push(diagnosis.warning);
  return {
    scan,
    outline: diagnosis.outline ?? outline,
    enlarged: diagnosis.outline !== undefined,
    misfit: diagnosis.warning !== undefined,
    unsound: warnings.some(({ code }) => UNSOUND.includes(code)),
    warnings,
  };
}
