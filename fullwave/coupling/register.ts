// Finds where the body really stood. Moving the body is the same as moving the probes the other way, which needs no
// further solution of it.
import type { Vector3 } from '../../core/fields/box.ts';
import { cross, dot, norm, plus, times } from '../../core/fields/vectors.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { sideBySide, sum, weighted } from './columns.ts';
import { AXES, type Dipoles, induced } from './elements.ts';
import type { Scene } from './scene.ts';

/** In lengths of the vehicle: how far off a body is expected to be, and the most that is mended. */
const [LIKELY_SHIFT, MOST_SHIFT] = [0.01, 0.03];

/** The scan as it would have been with the vehicle where its model is. */
export class Registration {
  readonly #scene: Scene;
  readonly #dipoles: Dipoles;
  /** What the dipoles leave of the scan, and how the rest changes with a move along each axis. */
  readonly #unmoved: ComplexMatrix;
  readonly #slopes: readonly ComplexMatrix[];
  /** The least and the most that the body may be raised. */
  readonly #lifts: readonly [number, number];
  /** From the model's place to the vehicle's. */
  shift: Vector3 = [0, 0, 0];
  field: ComplexMatrix;

  /** `dipoles` are any that give the scan back. */
  constructor(scene: Scene, dipoles: Dipoles, lifts: readonly [number, number]) {
    [this.#scene, this.#dipoles, this.#lifts, this.field] = [scene, dipoles, lifts, scene.field];
    const here = this.#readings(this.shift);
    const stepM = 1e-3 * Math.min(scene.wavelengthM, scene.sizeM);
    this.#unmoved = sum(scene.field, here, -1);
    this.#slopes = AXES.map((axis) => {
      const factor = axis[2] && lifts[0] === lifts[1] ? 0 : 1 / stepM;
      return weighted(sum(this.#readings(times(axis, stepM)), here, -1), () => factor);
    });
  }

  #readings(shift: Vector3): ComplexMatrix {
    const { probes, reduced, path } = this.#scene;
    const moved = probes.map(({ centre, span }) => ({ centre: plus(centre, shift), span }));
    return reduced(induced(moved, this.#dipoles, path));
  }

  /** One step of Gauss and Newton. `misfit` is that of a `PoolFit`. */
  step(misfit: (fields: ComplexMatrix) => Float64Array): void {
    const { sizeM } = this.#scene;
    const re = misfit([...this.#slopes, this.field].reduce(sideBySide));
    const stiffness = 0.5 / (LIKELY_SHIFT * sizeM) ** 2;
    const rows = [0, 1, 2].map(
      (i) => [0, 1, 2].map((j) => re[4 * i + j] + (i === j ? stiffness : 0)) as unknown as Vector3,
    );
    const pull = this.shift.map((part, i) => -re[4 * i + 3] - stiffness * part) as unknown as Vector3;
    const [x, y, z] = rows.map((row, i) => {
      const minor = cross(rows[(i + 1) % 3], rows[(i + 2) % 3]);
      return this.shift[i] + dot(minor, pull) / dot(minor, row);
    });
    const wanted: Vector3 = [x, y, Math.min(this.#lifts[1], Math.max(this.#lifts[0], z))];
    this.shift = times(wanted, Math.min(1, (MOST_SHIFT * sizeM) / norm(wanted)));
    this.field = sum(this.#readings(this.shift), this.#unmoved);
  }
}
