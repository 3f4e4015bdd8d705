import { InputError } from '../../core/errors.ts';
import { type FarField, peakLength, selectRows } from '../../core/fields/field.ts';
import { rowsWithin } from '../../core/fields/grid.ts';
import { compare } from '../../core/metrics/enl.ts';
import { scoreBar } from '../../results/bars.ts';
import type { ResultRow } from '../../results/outcome.ts';
import { FREE_SPACE, WITH_BODY } from '../schema/methods.ts';
import type { EmulatedScan, GroundReference } from './emulated-scan.ts';

/** A reference this far under the near field is rounding, and an ENL from its peak would mean nothing. */
const VANISHING = 1e-10;

/** Refuses a reference that is zero throughout the window, as along a finite ground, or from a source shorted by metal. */
export function checkGradable({ scenario: { window }, near, references }: EmulatedScan): void {
  for (const { ground, reference } of references) {
    const rows = rowsWithin(reference.grid, ...window);
    if (peakLength(selectRows(reference, rows).values) > VANISHING * peakLength(near.values) * near.radiusM) continue;
    const held = rows.map((row) => `${reference.grid.thetaDeg[row]}°`);
    const cause =
      rows.length === 0 ? 'has no samples' : `is zero${rows.length === 1 ? ` at θ = ${held}, its one row` : ''}`;
    throw new InputError(
      `the true pattern over ${ground.name} ${cause} in the window from ${window[0]}° to ${window[1]}°, so there is nothing to grade against`,
    );
  }
}

/**
 * What flawless processing would give. A body that is measured over a reflecting floor is coupled to it, so the data
 * are of no free-space vehicle, and the two errors can be told apart only for that same ground.
 */
function attainable(
  { floor }: EmulatedScan,
  { ground, reference, ideal, fullWave }: GroundReference,
): FarField | undefined {
  if (!floor || !fullWave) return ideal;
  return floor.name === ground.name ? reference : undefined;
}

/** Grades one pattern over one ground. */
export function gradeRow(
  scan: EmulatedScan,
  method: string,
  over: GroundReference,
  test: FarField,
  unsound = false,
): ResultRow {
  const { scenario, floorName: floor, fullScaleHz: frequencyHz } = scan;
  const { reference, ground } = over;
  const { window, tolerance, limits } = scenario;
  const enl = compare(reference, test, window);
  const limitDb = (limits as Readonly<Record<string, number | undefined>>)[method];
  const truth = method === FREE_SPACE || method === WITH_BODY ? undefined : attainable(scan, over);
  const errorBars = truth && method === 'eqc' ? scoreBar(test, truth, 'error95', tolerance, unsound) : undefined;
  const totalBars = over.fullWave ? scoreBar(test, reference, 'total95', tolerance, unsound) : undefined;
  const tooNarrow = errorBars && limits.coverage !== undefined && errorBars.coverage < limits.coverage;
  const percent = (share = 0): string => `${(100 * share).toFixed(1)} %`;
  return {
    method,
    ground: ground.name,
    frequencyHz,
    ...enl,
    pass: (limitDb === undefined || enl.enlDb <= limitDb) && !tooNarrow,
    ...(limitDb !== undefined && { limitDb }),
    ...(truth && { truncation: truth === reference ? enl : compare(truth, test, window) }),
    ...(truth && truth !== reference && { coupling: compare(reference, truth, window) }),
    scenario: scenario.name,
    floor,
    ...(errorBars && { errorBars }),
    ...(totalBars && { totalBars }),
    ...(tooNarrow && {
      explanation: `error95 holds in ${percent(errorBars.coverage)} of directions, and must in ${percent(limits.coverage)}`,
    }),
  };
}
