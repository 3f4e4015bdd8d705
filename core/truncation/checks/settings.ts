import { InputError } from '../../errors.ts';
import { type NearField, selectRows } from '../../fields/field.ts';
import { indexOfAngle } from '../../fields/grid.ts';
import type { MeasuredField } from '../../fields/scattered.ts';
import { rounded } from '../../units.ts';

/** The ports are swapped; Eφ has its sign flipped; or φ runs clockwise, while the ports are right. */
export const REWIRINGS = ['swap', 'flip', 'clockwise'] as const;

/** What to do about faulty probes. */
export interface CheckSettings {
  /** Whether a faulty probe's rows are corrected or left out. If not, they are only named. Default true. */
  readonly mend?: boolean;
  /** The θ of rows to leave out, in degrees. */
  readonly dropRows?: readonly number[];
  /** A fault of the wiring that all rows share, to be undone. */
  readonly rewire?: (typeof REWIRINGS)[number];
}

/** What was so, where a file says otherwise. */
export interface Restatement {
  /** The range's radius in metres, in place of the one that is stated. */
  readonly actualRadiusM?: number;
  /** What every stated frequency is multiplied by: 1e6 for a table in megahertz that says hertz. */
  readonly frequencyFactor?: number;
}

export function restated<T extends MeasuredField>(near: T, { actualRadiusM, frequencyFactor }: Restatement): T {
  if (actualRadiusM === undefined && frequencyFactor === undefined) return near;
  for (const [name, value] of Object.entries({ 'actual radius': actualRadiusM, 'frequency factor': frequencyFactor })) {
    if (value !== undefined && !(value > 0 && Number.isFinite(value)))
      throw new InputError(`the ${name} must be more than 0, not ${value}`);
  }
  const radiusM = actualRadiusM ?? near.radiusM;
  const radii =
    'radiiM' in near && near.radiiM ? { radiiM: near.radiiM.map((each) => (each * radiusM) / near.radiusM) } : {};
  return { ...near, ...radii, radiusM, frequencyHz: near.frequencyHz * (frequencyFactor ?? 1) };
}

function rewired(near: NearField, rewire: CheckSettings['rewire']): NearField {
  const { grid, values } = near;
  if (rewire === undefined) return near;
  if (rewire === 'swap') return { ...near, values: values.map((_, at) => values[at ^ 2]) };
  if (rewire === 'flip') return { ...near, values: values.map((value, at) => (at & 2 ? -value : value)) };
  if (rewire !== 'clockwise') throw new InputError(`"${rewire}" is no rewiring: take one of ${REWIRINGS.join(', ')}`);
  const turned = grid.phiDeg.map((phi, column) => ({ phi: (360 - phi) % 360, column })).sort((a, b) => a.phi - b.phi);
  const from = (sample: number): number => sample - (sample % turned.length) + turned[sample % turned.length].column;
  return {
    ...near,
    grid: { ...grid, phiDeg: turned.map(({ phi }) => phi) },
    values: values.map((_, at) => values[4 * from(at >> 2) + (at & 3)]),
  };
}

/** The scan with the faults undone that the user has named. */
export function asInstructed(near: NearField, { dropRows = [], rewire }: CheckSettings): NearField {
  if (dropRows.length === 0) return rewired(near, rewire);
  const { thetaDeg } = near.grid;
  const dropped = dropRows.map((theta) => {
    const row = indexOfAngle(thetaDeg, theta);
    if (row >= 0) return row;
    const nearest = thetaDeg.reduce((a, b) => (Math.abs(b - theta) < Math.abs(a - theta) ? b : a));
    throw new InputError(`there is no row at θ = ${theta}° to leave out: the nearest is at ${rounded(nearest, 6)}°`);
  });
  return rewired(
    selectRows(
      near,
      [...thetaDeg.keys()].filter((row) => !dropped.includes(row)),
    ),
    rewire,
  );
}
