import { DEG, wavenumber } from '../../core/constants.ts';
import type { Box } from '../../core/fields/box.ts';
import { differencePower, type FarField, peakLength, selectRows } from '../../core/fields/field.ts';
import { rowsWithin } from '../../core/fields/grid.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { compare, type Enl, PAPER_WINDOW } from '../../core/metrics/enl.ts';
import { seededRandom } from '../../core/random.ts';
import { reconstruct } from '../../core/truncation/reconstruct.ts';
import { correctCoupling } from '../../fullwave/coupling/correct.ts';
import type { BodySpec } from '../../fullwave/specs.ts';
import { type Truth, WHEELS_Z } from './fleet.ts';

export interface Variant {
  readonly onMetal?: boolean;
  /** Default: the vehicle's own. */
  readonly body?: BodySpec;
  /** The rms length of the noise, from the peak of the near field. */
  readonly noiseDb?: number;
}

export interface Grade {
  readonly without: Enl;
  readonly corrected: Enl;
  /** The share of the window's directions whose error is within `remaining95` and the scan's own bars together. */
  readonly covered: number;
  readonly note: string;
}

/** With its phase referred to the ground under the centre of the range. */
function fromFloor(far: FarField, frequencyHz: number): FarField {
  const { values, grid } = far;
  const turned = values.map((value, at) => {
    const theta = grid.thetaDeg[Math.floor(at / 4 / grid.phiDeg.length)];
    const phase = -wavenumber(frequencyHz) * WHEELS_Z * Math.cos(theta * DEG);
    return value * Math.cos(phase) + (at % 2 ? 1 : -1) * values[at ^ 1] * Math.sin(phase);
  });
  return { ...far, values: turned };
}

/** From the scan and the bare body alone to the pattern over asphalt, against full wave. */
export async function grade(truth: Truth, { onMetal, body = truth.body, noiseDb }: Variant = {}): Promise<Grade> {
  const clean = onMetal ? truth.overMetal : truth.overAbsorber;
  if (!clean) throw new Error(`${truth.name} has no scan over metal`);
  const { frequencyHz } = clean;
  const [random, noise] = [seededRandom(1), (peakLength(clean.values) * 10 ** ((noiseDb ?? -Infinity) / 20)) / 2];
  const near = { ...clean, values: clean.values.map((value) => value + noise * random.normal()) };
  const window = selectRows(truth.overAsphalt, rowsWithin(truth.overAsphalt.grid, ...PAPER_WINDOW));
  const reference = onMetal ? fromFloor(window, frequencyHz) : window;
  const [wheelsZ, floor] = onMetal ? [0, resolveGround('pec', frequencyHz)] : [WHEELS_Z, undefined];
  const vehicleBox = truth.box.map((side, i) => (i < 4 ? side : side + wheelsZ - WHEELS_Z)) as unknown as Box;
  const reconstruction = reconstruct(near, { vehicleBox, wheelsZ, floor });
  const [ground, grid] = [resolveGround('asphalt', frequencyHz), reference.grid];
  const correction = await correctCoupling(near, reconstruction, { body, ground, wheelsZ, floor, grid });
  const { pattern, uncorrected, trust = 1, remaining95 = new Float64Array(), warnings } = correction;
  const { error95 = [] } = floor ? reconstruction.pattern({ ground: floor, grid }) : pattern;
  const inside = remaining95.filter(
    (bar, i) => differencePower(reference.values, i, pattern.values, i) <= bar ** 2 + error95[i] ** 2,
  );
  const [without, corrected] = [compare(reference, uncorrected), compare(reference, pattern)];
  const both = ({ enlDb, enlComplexDb }: Enl): string => `${enlDb.toFixed(1)} / ${enlComplexDb.toFixed(1)}`;
  const note = [
    `${both(without)} to ${both(corrected)}`,
    `trust ${trust.toFixed(2)}`,
    ...warnings.map(({ code }) => code),
  ].join(', ');
  const covered = inside.length / remaining95.length;
  process.stderr.write(`${truth.name}${onMetal ? ' on metal' : ''}: ${note}, covered ${covered.toFixed(2)}\n`);
  return { without, corrected, covered, note };
}
