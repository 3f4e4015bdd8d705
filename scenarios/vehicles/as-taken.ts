// A scan as the scenario's range takes it, where that is not on a full grid with the vehicle in the middle.
import { offsetOf, type Pose } from '../../core/fields/pose.ts';
import type { MeasuredField } from '../../core/fields/scattered.ts';
import { times } from '../../core/fields/vectors.ts';
import { emulateScan } from '../../emulator/near-field.ts';
import type { Sampling } from '../../emulator/sampling.ts';
import type { RangeSetup } from './vehicle.ts';

/** The keys of a scenario that say so. */
interface Keys {
  readonly pose?: Pose;
  readonly sampling?: Sampling;
  readonly scale: number;
  readonly seed: number;
}

/** At the scale of the model. */
export const poseOf = ({ pose, scale }: Keys): Pose | undefined =>
  pose && { ...pose, offset: times(offsetOf(pose), 1 / scale) };

/** Undefined where the scenario has neither key, and `measure` gives the scan. */
export function asTaken(scenario: Keys, rangeSetup: RangeSetup): MeasuredField | undefined {
  const { sampling: given, scale, seed } = scenario;
  const pose = poseOf(scenario);
  if ('near' in rangeSetup || !(pose || given)) return undefined;
  const sampling = given && { ...given, radiusJitter: (given.radiusJitter ?? 0) / scale };
  return emulateScan({ ...rangeSetup, seed, pose, sampling });
}
