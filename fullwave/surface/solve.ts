import { type Complex, complex, conj, mul } from '../../core/complex.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import type { DipoleSource } from '../../emulator/sources/point-dipole.ts';
import type { SurfaceModel } from '../bodies/surface.ts';
import { type Basis, momentPart, pointPart } from './basis.ts';
import { type SurfaceOptions, SurfaceSystem } from './system.ts';

export interface SurfaceProblem {
  readonly frequencyHz: number;
  /** At z = 0. Default: free space. */
  readonly ground?: Ground;
  /** Each is a voltage for every port, and gives one solution. Default: one, with the model's own voltages. */
  readonly drives?: readonly (readonly (Complex | undefined)[])[];
  readonly solver?: SurfaceOptions;
}

export interface PortState {
  /** Into the port's triangle, in amperes. */
  readonly current: Complex;
  /** What its voltage gives, and what its own impedance takes, in watts. */
  readonly suppliedW: number;
  readonly lostW: number;
}

export interface SurfaceSolution {
  readonly unknowns: number;
  readonly ports: readonly PortState[];
  /** The currents as dipoles, for `exactFarField` and `emulateNearField`, with the wheels at this height. */
  sources(wheelsZ: number): DipoleSource[];
}

/** The moments of one column of currents: a row for x, y and z at each of the three points of each triangle. */
export function momentsOf({ corners, halves }: Basis, { cols, re, im }: ComplexMatrix, column = 0): ComplexMatrix {
  const moments = complexMatrix(corners.length, 1);
  for (const [half, from] of halves.entries()) {
    const at = (half >> 1) * cols + column;
    for (let point = from - (from % 3), end = point + 3; point < end; point++) {
      for (let axis = 0; axis < 3; axis++) {
        const part = (half & 1 ? -1 : 1) * momentPart(corners, from, point, axis);
        moments.re[3 * point + axis] += part * re[at];
        moments.im[3 * point + axis] += part * im[at];
      }
    }
  }
  return moments;
}

export function dipolesOf({ corners }: Basis, { re, im }: ComplexMatrix, wheelsZ: number): DipoleSource[] {
  return Array.from({ length: corners.length / 3 }, (_, point) => {
    const [x, y, z] = [0, 1, 2].map((axis) => pointPart(corners, point, axis));
    const [mx, my, mz] = [0, 1, 2].map((axis) => complex(re[3 * point + axis], im[3 * point + axis]));
    return { type: 'electric-dipole', position: [x, y, z + wheelsZ] as Vector3, moment: [mx, my, mz] };
  });
}

/** The currents on a model for each drive of its ports, from one factorisation. */
export async function solveSurface(model: SurfaceModel, problem: SurfaceProblem): Promise<SurfaceSolution[]> {
  const { frequencyHz, ground, solver, drives = [model.ports.map(({ voltage }) => voltage)] } = problem;
  const system = new SurfaceSystem(model, frequencyHz, solver);
  const { basis } = system;
  const voltages = complexMatrix(basis.count, drives.length);
  for (const [column, drive] of drives.entries()) {
    for (const [port, row] of basis.ports.entries()) {
      voltages.re[row * drives.length + column] = drive[port]?.re ?? 0;
      voltages.im[row * drives.length + column] = drive[port]?.im ?? 0;
    }
  }
  const currents = await system.solve(voltages, ground);
  return drives.map((drive, column) => {
    const moments = momentsOf(basis, currents, column);
    const ports = basis.ports.map((row, port): PortState => {
      const current = complex(currents.re[row * drives.length + column], currents.im[row * drives.length + column]);
      return {
        current,
        suppliedW: mul(drive[port] ?? complex(0), conj(current)).re / 2,
        lostW: (mul(current, conj(current)).re * model.ports[port].impedance.re) / 2,
      };
    });
    const sources = (wheelsZ: number): DipoleSource[] => dipolesOf(basis, moments, wheelsZ);
    return { unknowns: basis.count, ports, sources };
  });
}
