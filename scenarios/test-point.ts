import { InputError } from '../core/errors.ts';
import { ABSORBER, type Ground, type GroundSpec, scaleGround } from '../core/grounds/ground.ts';
import { resolveGround } from '../core/grounds/materials.ts';
import type { SolverOptions } from '../fullwave/nec2c/run.ts';
import type { Scenario } from './schema/scenario.ts';

/** A scenario at one frequency as it stands in the range: lifted, and for a scale model at the model's own size. */
export interface TestPoint {
  readonly scenario: Scenario;
  readonly fullScaleHz: number;
  readonly frequencyHz: number;
  readonly wheelsZ: number;
  readonly solver: SolverOptions;
  /** Shows progress. */
  tell(message: string): void;
}

export function testPointAt(
  scenario: Scenario,
  fullScaleHz: number,
  tell: TestPoint['tell'],
  solver: SolverOptions = {},
): TestPoint {
  const { scale, vehicle } = scenario;
  return {
    scenario,
    fullScaleHz,
    frequencyHz: fullScaleHz * scale,
    wheelsZ: Number(((vehicle.wheelsZ + vehicle.lift) / scale).toPrecision(14)),
    solver: { onProgress: tell, ...solver },
    tell,
  };
}

export function groundOn({ scenario, fullScaleHz }: TestPoint, spec: GroundSpec): Ground {
  return scaleGround(resolveGround(spec, fullScaleHz), scenario.scale);
}

/** Undefined for absorber. */
export function floorOn(testPoint: TestPoint, spec: GroundSpec): Ground | undefined {
  return spec === ABSORBER ? undefined : groundOn(testPoint, spec);
}

/** Puts the scenario's name in front of any input error that `job` throws. */
export async function inScenario<T>(place: string, job: () => Promise<T>): Promise<T> {
  try {
    return await job();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${place}: ${error.message}`, { cause: error });
  }
}
