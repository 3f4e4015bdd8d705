import { complex } from '../../core/complex.ts';
import { LIGHT_SPEED } from '../../core/constants.ts';
import type { Warning } from '../../core/errors.ts';
import type { Box, Vector3 } from '../../core/fields/box.ts';
import { isScattered, type MeasuredField } from '../../core/fields/scattered.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { BoundedPattern, figureGrid } from '../../core/metrics/figures/bounded-pattern.ts';
import { type Bounded, mapBounded } from '../../core/metrics/figures/figure.ts';
import { peakLevel } from '../../core/metrics/figures/one-antenna.ts';
import type { ReconstructOptions } from '../../core/truncation/reconstruction.ts';
import { powerDb } from '../../core/units.ts';
import type { ReferenceQuantity } from '../../formats/reference-table.ts';
import { type FittedScan, fitScan } from '../fit-scan.ts';
import { attempt } from './attempt.ts';
import { isMetal, patternLevel, radiatedLevel } from './radiated.ts';
import { fitSmallAntenna, type Level, placeOverMetal } from './small-antenna.ts';
import { doubtAbout } from './trust.ts';

/** What the range read of a reference, in dB: the peak of |F|² for a gain, and its mean over the sphere for an efficiency. */
export interface ReferenceLevel {
  readonly read: Bounded;
  /** Why nothing may be decided from it. */
  readonly doubt?: string;
  readonly warnings: readonly Warning[];
}

export type Range = Pick<ReconstructOptions, 'floor' | 'wheelsZ' | 'probe' | 'probeGains'>;

/** A scan that reaches this far down hides next to nothing, so its power is summed as the vehicle's is, cable and all. */
const NEARLY_WHOLE_DEG = 150;
/** From a half-wave dipole's centre to a little past its ends, in wavelengths. */
const REACH = 0.35;
/** No level is known better than this share, for the digits of a file and the grid of a peak. */
const LEAST_ERROR = 1e-3;

/** An antenna whose level a few waves fix no better than this share is not a small one. */
const MOST_ERROR = 0.12;
/** What a hull says of itself. The few waves count their own misfit. */
const OF_THE_HULL = ['poor-fit', 'box-too-small', 'box-chosen'];

const slipsOf = ({ warnings }: FittedScan): Warning[] => warnings.filter(({ code }) => !OF_THE_HULL.includes(code));

const lastRow = (near: MeasuredField): number =>
  isScattered(near)
    ? near.thetaDeg.reduce((a, b) => Math.max(a, b))
    : near.grid.thetaDeg[near.grid.thetaDeg.length - 1];

interface Placed {
  readonly fitted: FittedScan;
  readonly centre: Vector3;
}

async function fitAsGiven(near: MeasuredField, options: ReconstructOptions): Promise<Placed> {
  const fitted = await fitScan(near, options);
  return { fitted, centre: fitted.reconstruction.centre() };
}

/** A fit in a box about the place that the radiation comes from: the tighter the hull, the less it can hide. */
async function fitTightly(near: MeasuredField, range: ReconstructOptions): Promise<Placed> {
  const { floor, probe, probeGains, wheelsZ = -Infinity } = range;
  const reach = Math.min((REACH * LIGHT_SPEED) / near.frequencyHz, near.radiusM / 5);
  const around = ([x, y, z]: Vector3): Box => [
    x - reach,
    x + reach,
    y - reach,
    y + reach,
    Math.max(wheelsZ, z - reach),
    z + reach,
  ];
  const quick = {
    probe,
    probeGains,
    method: 'zp',
    vehicleBox: [-reach, reach, -reach, reach, -reach, reach],
    diagnose: false,
  } as const;
  // Zero padding needs a grid.
  const rough = await fitScan(near, isScattered(near) ? range : quick);
  const seen = rough.reconstruction.centre();
  const centre = floor ? placeOverMetal(rough.near, seen, { floor, wheelsZ, probe }) : seen;
  return { fitted: await fitScan(near, { ...range, vehicleBox: around(centre), hull: 'cylinder' }), centre };
}

function inDb({ power, error }: Level): Bounded {
  const share = Math.hypot(error, LEAST_ERROR);
  return mapBounded({ value: power, interval95: [(1 - share) * power, (1 + share) * power] }, powerDb);
}

function hullLevel(fitted: FittedScan, quantity: ReferenceQuantity, floor?: Ground): ReferenceLevel {
  const { near, reconstruction } = fitted;
  const grid = figureGrid(reconstruction.waves.order);
  // A reference points into the scan, and what is hidden would only widen its peak's interval.
  const peak = (): Bounded =>
    peakLevel(new BoundedPattern(reconstruction.pattern({ grid }), grid.stepDeg), { thetaDeg: [0, lastRow(near)] });
  const read =
    quantity === 'gain'
      ? peak()
      : isMetal(floor)
        ? patternLevel(reconstruction, floor)
        : radiatedLevel(reconstruction, fitted.options);
  return { read, doubt: doubtAbout(fitted), warnings: fitted.warnings.filter(({ code }) => code !== 'box-chosen') };
}

/**
 * A metal floor absorbs nothing, so all that the reference radiates is above it, however near it stands. Anywhere else
 * its efficiency and gain are those of its free-space pattern, with what the scan did not see.
 */
export async function referenceLevel(
  near: MeasuredField,
  quantity: ReferenceQuantity,
  vehicleBox: Box | undefined,
  range: Range,
): Promise<ReferenceLevel> {
  const { floor, probe } = range;
  const isWhole = lastRow(near) >= NEARLY_WHOLE_DEG;
  // A dipole has one azimuthal order, so a probe's gain is hard to tell from its pattern. The scan is therefore taken as it
  // is if a small antenna explains it, and mended only if one explains it then.
  for (const diagnose of floor && !isMetal(floor) ? [] : [false, true]) {
    const found = await attempt(async (): Promise<ReferenceLevel | undefined> => {
      const options = { ...range, vehicleBox, diagnose };
      const { fitted, centre } =
        vehicleBox || isWhole ? await fitAsGiven(near, options) : await fitTightly(near, options);
      // The fitted samples have the probe's leakage taken out.
      const seenBy = { ...range, probe: probe && { ...probe, leakage: complex(0) } };
      const small = fitSmallAntenna(fitted.near, centre, seenBy, quantity === 'gain' ? 'peak' : 'mean');
      if (!(small.error < MOST_ERROR)) return undefined;
      const seenWhole = quantity === 'efficiency' && (isWhole || floor);
      const read = seenWhole ? hullLevel(fitted, quantity, floor).read : inDb(small);
      return { read, doubt: doubtAbout(fitted), warnings: slipsOf(fitted) };
    });
    if (found) return found;
  }
  return hullLevel(await fitScan(near, { ...range, vehicleBox, mend: false }), quantity, floor);
}
