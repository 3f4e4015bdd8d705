// What the checks do to the rows of a grid, done to scattered samples: a fault left in them would spread to the holes.
import { add, type Complex, complex, conj, div, mul } from '../../complex.ts';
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

/** The rows of a completed grid that the checks changed or left out to make `mended` of it. */
export function changedRows({ grid, values }: NearField, mended: NearField): number[] {
  const width = 4 * grid.phiDeg.length;
  return grid.thetaDeg.flatMap((theta, row) => {
    const kept = indexOfAngle(mended.grid.thetaDeg, theta);
    const own = values.subarray(row * width, (row + 1) * width);
    return kept < 0 || own.some((part, at) => part !== mended.values[kept * width + at]) ? [row] : [];
  });
}

/** On the same grid, so that those rows become holes. */
export function withoutRows(samples: Samples, rows: readonly number[]): Samples {
  const { near, layout } = samples;
  const keeps = (sample: number): boolean =>
    !rows.includes(Math.floor(layout.nodes[sample] / layout.grid.phiDeg.length));
  return {
    ...samples,
    near: selected(near, keeps),
    layout: { ...layout, nodes: layout.nodes.filter((_, i) => keeps(i)) },
  };
}

/**
 * A `sound` grid with some rows put back as they are in `faulty`. Their nodes without a sample stay sound, but for the
 * gain that the same port shows on that side of the arch.
 */
export function withRows(sound: NearField, faulty: NearField, { layout }: Samples, rows: readonly number[]): NearField {
  const columns = sound.grid.phiDeg.length;
  const taken = new Set(layout.nodes);
  const values = sound.values.slice();
  const read = (field: NearField, at: number): Complex => complex(field.values[at], field.values[at + 1]);
  for (const row of rows) {
    for (const [isFar, port] of [0, 1, 2, 3].map((i) => [i >> 1, i & 1])) {
      const places = sound.grid.phiDeg.flatMap((phi, i) =>
        Number(phi >= 180) === isFar ? [4 * (row * columns + i) + 2 * port] : [],
      );
      const product = (field: NearField): Complex =>
        places.reduce(
          (sum, at) => (taken.has(at >> 2) ? add(sum, mul(conj(read(sound, at)), read(field, at))) : sum),
          complex(0),
        );
      const gain = product(sound).re > 0 ? div(product(faulty), product(sound)) : complex(1);
      for (const at of places) {
        const { re, im } = taken.has(at >> 2) ? read(faulty, at) : mul(gain, read(sound, at));
        values.set([re, im], at);
      }
    }
  }
  return { ...sound, values };
}
