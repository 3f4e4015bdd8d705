// Generated vehicles with three strips each, solved on a finer mesh than the correction's, with the strips on it.
import { complex } from '../../core/complex.ts';
import { LIGHT_SPEED } from '../../core/constants.ts';
import type { Box, Vector3 } from '../../core/fields/box.ts';
import type { FarField, NearField } from '../../core/fields/field.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { loadSurfaceVehicle } from '../../fullwave/bodies/load.ts';
import { meshBox } from '../../fullwave/bodies/mesh.ts';
import type { AntennaSpec, BodySpec, CarSpec } from '../../fullwave/specs.ts';
import { solveSurface } from '../../fullwave/surface/solve.ts';

export const WHEELS_Z = -0.4;

/** One antenna of a vehicle at one frequency. */
export interface Truth {
  readonly name: string;
  readonly body: BodySpec;
  /** With the wheels at `WHEELS_Z`. */
  readonly box: Box;
  readonly overAbsorber: NearField;
  /** In a range whose centre is on the floor. */
  readonly overMetal?: NearField;
  readonly overAsphalt: FarField;
}

type Mount = Pick<AntennaSpec, 'direction'> & { readonly position: Vector3; readonly standoff?: number };

export interface Vehicle {
  readonly car: CarSpec;
  readonly radiusM: number;
  /** A stand-off is in wavelengths. */
  readonly mounts: Readonly<Record<string, Mount>>;
}

const UP: Vector3 = [0, 0, 1];

export const FLEET = {
  van: {
    car: { shape: 'van', length: 4.8, width: 1.9, height: 1.9, clearance: 0.22 },
    radiusM: 4.5,
    mounts: {
      roof: { position: [0.9, 0.3, 1.9] },
      bumper: { position: [2.4, -0.4, 0.5], standoff: 0.06, direction: UP },
      door: { position: [-1.2, 0.95, 0.9], direction: [0, 0.5, 1] },
    },
  },
  pickup: {
    car: { shape: 'pickup', length: 5.2, width: 1.9, height: 1.8, clearance: 0.28 },
    radiusM: 4.5,
    mounts: {
      roof: { position: [0, 0, 1.8] },
      wing: { position: [1.7, -0.7, 1.12], direction: UP },
      tail: { position: [-2.6, 0.4, 0.55], standoff: 0.07, direction: UP },
    },
  },
  bus: {
    car: { shape: 'bus', length: 5.6, width: 2, height: 2.3, clearance: 0.25 },
    radiusM: 5,
    mounts: {
      roof: { position: [-1.6, -0.3, 2.3] },
      bumper: { position: [2.8, 0.5, 0.55], standoff: 0.07, direction: UP },
      side: { position: [0.4, -1, 0.8], standoff: 0.06, direction: [1, 0, 0] },
    },
  },
  compact: {
    car: { shape: 'sedan', length: 3.8, width: 1.65, height: 1.4, clearance: 0.15 },
    radiusM: 4,
    mounts: {
      roof: { position: [0.2, 0.2, 1.4] },
      boot: { position: [-1.7, -0.5, 0.85], direction: UP },
      bumper: { position: [-1.9, 0.3, 0.4], direction: [-0.5, 0, 1] },
    },
  },
} as const satisfies Record<string, Vehicle>;

/** Each strip in turn is driven behind 50 Ω, and the others end in 50 Ω. Above 300 MHz there is no scan over metal. */
export async function solveTruths(name: keyof typeof FLEET, megahertz: number): Promise<Truth[]> {
  const { car, radiusM, mounts }: Vehicle = FLEET[name];
  const frequencyHz = megahertz * 1e6;
  const wavelengthM = LIGHT_SPEED / frequencyHz;
  const strips = Object.values(mounts).map(({ standoff = 0, ...mount }): AntennaSpec => {
    return { ...mount, standoff: standoff * wavelengthM, length: 0.23 * wavelengthM, impedance: 50 };
  });
  const cellSize = Math.min(0.17, wavelengthM / (megahertz > 300 ? 6.25 : 7));
  const spec = { car, antenna: strips[0], idleAntennas: strips.slice(1), cellSize };
  const { model } = loadSurfaceVehicle(spec, { frequencyHz });
  const drives = strips.map((_, fed) => strips.map((_, port) => complex(+(port === fed))));
  const [ground, floor] = ['asphalt', 'pec'].map((material) => resolveGround(material, frequencyHz));
  const free = await solveSurface(model, { frequencyHz, drives });
  const onRoad = await solveSurface(model, { frequencyHz, drives, ground });
  const onMetal = megahertz > 300 ? [] : await solveSurface(model, { frequencyHz, drives, ground: floor });
  const step = megahertz > 300 ? 2.5 : 5;
  const range = { frequencyHz, radiusM };
  return Object.keys(mounts).map((mount, i) => ({
    name: `${name}-${megahertz}-${mount}`,
    body: { car },
    box: meshBox(model.mesh, WHEELS_Z),
    overAbsorber: emulateNearField({ ...range, sources: free[i].sources(WHEELS_Z), grid: regularGrid(step, 110) }),
    overMetal:
      onMetal[i] &&
      emulateNearField({ ...range, sources: onMetal[i].sources(0), grid: regularGrid(step, 90), floor, wheelsZ: 0 }),
    overAsphalt: exactFarField({
      sources: onRoad[i].sources(WHEELS_Z),
      frequencyHz,
      ground,
      wheelsZ: WHEELS_Z,
      grid: regularGrid(2, 90, 4),
    }),
  }));
}
