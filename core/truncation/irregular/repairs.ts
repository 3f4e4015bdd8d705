// What the checks do to the rows of a grid, done to scattered samples: a fault left in them would spread to the holes.
import { InputError, type Warning } from '../../errors.ts';
import { type NearField, samplePower } from '../../fields/field.ts';
import { indexOfAngle } from '../../fields/grid.ts';
import type { ScatteredNearField } from '../../fields/scattered.ts';
import { rounded } from '../../units.ts';
import { asInstructed, type CheckSettings } from '../checks/settings.ts';
import type { Samples } from './samples.ts';

/** A logged θ may be this far from that of its row. */
const ROW_SLACK_DEG = 0.25;

function selected(near: ScatteredNearField, keeps: (sample: number) => boolean): ScatteredNearField {
  const kept = near.thetaDeg.map((_, sample) => Number(keeps(sample)));
  if (kept.every(Boolean)) return near;
  const pick = (column: Float64Array, shift: number): Float64Array => column.filter((_, at) => kept[at >> shift]);
  const { thetaDeg, phiDeg, radiiM, values } = near;
  return {
    ...near,
    thetaDeg: pick(thetaDeg, 0),
    phiDeg: pick(phiDeg, 0),
    radiiM: radiiM && pick(radiiM, 0),
    values: pick(values, 2),
  };
}

/** The samples with the faults undone that the user has named. */
export function instructed(near: ScatteredNearField, { dropRows = [], rewire }: CheckSettings): ScatteredNearField {
  const isIn = (theta: number, row: number): boolean => Math.abs(theta - row) <= ROW_SLACK_DEG;
  const absent = dropRows.find((row) => !near.thetaDeg.some((theta) => isIn(theta, row)));
  if (absent !== undefined) throw new InputError(`there is no sample at θ = ${absent}° to leave out`);
  const kept = selected(near, (sample) => !dropRows.some((row) => isIn(near.thetaDeg[sample], row)));
  if (rewire === 'clockwise') return { ...kept, phiDeg: kept.phiDeg.map((phi) => (360 - phi) % 360) };
  return { ...kept, values: asInstructed({ ...kept, grid: { thetaDeg: [], phiDeg: [] } }, { rewire }).values };
}

/** No receiver reads exactly nothing at both ports, so such samples were not measured. A pole may be a true null. */
export function withoutZeros(near: ScatteredNearField): { near: ScatteredNearField; warnings: Warning[] } {
  const isFill = (sample: number): boolean =>
    samplePower(near.values, sample) === 0 && near.thetaDeg[sample] % 180 !== 0;
  const kept = selected(near, (sample) => !isFill(sample));
  if (kept === near || !kept.values.some(Boolean)) return { near, warnings: [] };
  const first = near.thetaDeg.findIndex((_, sample) => isFill(sample));
  const message = `${near.thetaDeg.length - kept.thetaDeg.length} samples hold zeros, the first at θ = ${rounded(near.thetaDeg[first], 6)}°, φ = ${rounded(near.phiDeg[first], 6)}°. They are taken as missing`;
  return { near: kept, warnings: [{ code: 'filled-samples', message }] };
}

/** The samples with the changes that made `mended` of their completed grid; undefined if there were none. */
export function mendedSamples(
  { near, layout }: Samples,
  completed: NearField,
  mended: NearField,
): ScatteredNearField | undefined {
  const columns = completed.grid.phiDeg.length;
  const rows = completed.grid.thetaDeg.map((theta) => indexOfAngle(mended.grid.thetaDeg, theta));
  const rowOf = (sample: number): number => rows[Math.floor(layout.nodes[sample] / columns)];
  if (!rows.includes(-1) && mended.values.every((part, at) => part === completed.values[at])) return undefined;
  const values = near.values.map((part, at) => {
    const node = layout.nodes[at >> 2];
    const change =
      mended.values[4 * (rowOf(at >> 2) * columns + (node % columns)) + (at & 3)] -
      completed.values[4 * node + (at & 3)];
    return part + change;
  });
  return selected({ ...near, values }, (sample) => rowOf(sample) >= 0);
}
