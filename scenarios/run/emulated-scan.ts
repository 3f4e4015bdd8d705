import type { Warning } from '../../core/errors.ts';
import type { Box } from '../../core/fields/box.ts';
import type { FarField, NearField } from '../../core/fields/field.ts';
import type { Probe } from '../../core/fields/probe.ts';
import type { MeasuredField } from '../../core/fields/scattered.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import type { Enl } from '../../core/metrics/enl.ts';
import type { GroundOutcome, MethodOutcome, ResultRow } from '../../results/outcome.ts';
import type { TestPoint } from '../test-point.ts';

/** One ground with the patterns that a result over it is held against. */
export interface GroundReference extends GroundOutcome {
  readonly reference: FarField;
  /** Whether the reference has a body in it, and so differs from `ideal` by the coupling. */
  readonly fullWave: boolean;
}

/** One measurement, and the truth that whatever is made of it is held against. */
export interface EmulatedScan extends TestPoint {
  readonly near: NearField;
  /** What the methods get in place of `near`, where the scenario has a sampling or a pose. */
  readonly taken?: MeasuredField;
  readonly vehicleBox?: Box;
  /** Absent for absorber. */
  readonly floor?: Ground;
  readonly floorName: string;
  /** The probe to correct for. */
  readonly probe?: Probe;
  /** The true free-space pattern. */
  readonly free?: FarField;
  readonly references: readonly GroundReference[];
  /** Whether a report will show the free-space patterns, which the rows do not need. */
  readonly keepsPatterns: boolean;
}

/** What one method made of a scan. */
export interface Graded {
  readonly rows: readonly ResultRow[];
  readonly outcomes: readonly MethodOutcome[];
  readonly warnings: readonly Warning[];
  /** The size of the coupling correction, by the ground's name. */
  readonly correctionSizes?: ReadonlyMap<string, Enl>;
}
