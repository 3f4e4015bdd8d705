import type { FarField, Field } from '../../core/fields/field.ts';
import { indexOfAngle } from '../../core/fields/grid.ts';

/** A slip of convention that moves numbers about or changes their signs. */
export interface Rearrangement {
  readonly description: string;
  /** Undefined when the grid does not allow it. */
  undo(far: FarField): FarField | undefined;
}

/** Reorders and signs the four numbers of every sample. */
function remap<T extends Field>(far: T, order: readonly number[], signs: readonly number[]): T {
  return { ...far, values: far.values.map((_, at) => signs[at & 3] * far.values[(at & ~3) + order[at & 3]]) };
}

export const conjugated = <T extends Field>(field: T): T => remap(field, [0, 1, 2, 3], [1, -1, 1, -1]);

function mirror(far: FarField, phiSign: number): FarField | undefined {
  const { phiDeg } = far.grid;
  const opposite = phiDeg.map((phi) => indexOfAngle(phiDeg, (360 - phi) % 360));
  if (opposite.includes(-1)) return undefined;
  const values = far.values.map((_, at) => {
    const column = (at >> 2) % phiDeg.length;
    return (at & 2 ? phiSign : 1) * far.values[at + 4 * (opposite[column] - column)];
  });
  return { ...far, values };
}

const MIRRORED = 'mirrored φ (it runs the other way round)';

export const REARRANGEMENTS: readonly Rearrangement[] = [
  {
    description: 'the complex conjugate (the time convention exp(−jωt))',
    undo: conjugated,
  },
  { description: 'the wrong sign of Eφ', undo: (far) => remap(far, [0, 1, 2, 3], [1, 1, -1, -1]) },
  { description: 'swapped components (Eθ for Eφ)', undo: (far) => remap(far, [2, 3, 0, 1], [1, 1, 1, 1]) },
  // With only the angles relabelled, and with φ̂ turned round as well.
  { description: MIRRORED, undo: (far) => mirror(far, 1) },
  { description: MIRRORED, undo: (far) => mirror(far, -1) },
];
