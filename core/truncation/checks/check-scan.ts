import type { Warning } from '../../errors.ts';
import { checkBox, formatBox } from '../../fields/box.ts';
import type { NearField } from '../../fields/field.ts';
import { boxAround, describeOutline, type Outline, outlineOf } from '../outline.ts';
import type { ReconstructOptions } from '../reconstruction.ts';
import { prepareScan, type Scan } from '../scan.ts';
import { examine } from './examine.ts';
import { emptyCutWarnings, withoutFill } from './filled-rows.ts';
import { findOutline } from './find-outline.ts';
import { checkOptions, coverageWarnings, floorWarnings, sizeWarnings } from './options.ts';
import { phaseWarnings } from './phase.ts';
import { checkSampling, checkSamplingBlind } from './sampling.ts';
import { asInstructed, type CheckSettings } from './settings.ts';
import { checkWheels, wheelWarnings } from './units.ts';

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

const UNSOUND = [
  'time-convention',
  'wrong-frequency-or-radius',
  'floor-not-given',
  'wrong-floor',
  'small-range',
  'no-phase',
  'filled-cuts',
  'miswired-ports',
];
const PROBE_FAULTS = ['dead-probe', 'faulty-probe'];

function chosenBoxWarning(outline: Outline): Warning {
  return {
    code: 'box-chosen',
    message: `no vehicle box was given; from the data, the sources are taken to lie ${describeOutline(outline)}, inside the box ${formatBox(boxAround(outline))}`,
  };
}

/** Refuses what cannot be transformed, mends what can be mended, and names every other slip that the data show. */
export function checkScan(measured: NearField, options: ReconstructOptions & CheckSettings = {}): CheckedScan {
  const { vehicleBox, floor, wheelsZ, probe, diagnose = true, mend = true } = options;
  checkOptions(options);
  checkWheels(wheelsZ, measured.radiusM);
  const { near, warnings: filled } = withoutFill(asInstructed(measured, options));
  const stated = prepareScan(near, probe, floor && wheelsZ !== undefined ? { ground: floor, z: wheelsZ } : undefined);
  if (vehicleBox) checkBox(vehicleBox, near.radiusM);
  const sampling = vehicleBox ? checkSampling(stated, outlineOf(vehicleBox)) : checkSamplingBlind(stated);
  const vehicle = {
    outline: vehicleBox ? outlineOf(vehicleBox) : findOutline(stated, wheelsZ),
    given: !!vehicleBox,
    wheelsZ,
  };
  // These leave nothing that a fit could tell.
  const plain = [
    ...floorWarnings(near, options),
    ...sizeWarnings(stated),
    ...phaseWarnings(stated),
    ...emptyCutWarnings(near),
  ];
  const {
    scan,
    outline,
    warnings: found,
  } = diagnose && plain.length === 0
    ? examine(stated, vehicle, mend)
    : { scan: stated, outline: vehicle.outline, warnings: [] };
  const warnings = [
    ...filled,
    ...sampling,
    ...(vehicleBox ? [] : [chosenBoxWarning(outline)]),
    ...wheelWarnings(wheelsZ, near.radiusM),
    ...coverageWarnings(stated),
    ...plain,
    ...found,
  ];
  return {
    scan,
    outline,
    enlarged: vehicle.given && outline !== vehicle.outline,
    misfit: plain.length > 0 || found.some(({ code }) => !(mend && PROBE_FAULTS.includes(code))),
    unsound: warnings.some(({ code }) => UNSOUND.includes(code) || (!mend && PROBE_FAULTS.includes(code))),
    warnings,
  };
}
