import type { Box } from '../../core/fields/box.ts';
import type { FarField, NearField } from '../../core/fields/field.ts';
import type { Ground } from '../../core/grounds/ground.ts';

/** What a transform may know besides the near field. For a scale model it is all at the model's scale. */
export interface ExternalJob {
  /** Absent when the scenario names a table and gives no box. */
  readonly vehicleBox?: Box;
  readonly wheelsZ: number;
  /** What lay under the vehicle; absent for absorber. */
  readonly floor?: Ground;
  /** The ground to apply; present only with `appliesGround`. */
  readonly ground?: Ground;
}

/** Turns a near field into a pattern, with its phase referred to the centre of the range. */
export type TransformFunction = (near: NearField, job: ExternalJob) => FarField | Promise<FarField>;

/** Other software, to be graded as the method `external`. */
export interface ExternalTransform {
  readonly transform: TransformFunction;
  /** Whether it is called once for each ground and gives the pattern over it. Default: it gives free space. */
  readonly appliesGround?: boolean;
}

/** The software under test failed, or gave something that cannot be graded. */
export class ExternalError extends Error {
  override readonly name: string = 'ExternalError';
}
