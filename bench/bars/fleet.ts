// Generated sheet-metal vehicles with five strips each, solved in free space and over asphalt, soil and metal.
import { complex } from '../../core/complex.ts';
import { LIGHT_SPEED } from '../../core/constants.ts';
import type { Box, Vector3 } from '../../core/fields/box.ts';
import type { FarField, NearField } from '../../core/fields/field.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { patternIntegral } from '../../core/metrics/directivity.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { emulateNearField } from '../../emulator/near-field.ts';
import { generateCar } from '../../fullwave/bodies/car.ts';
import { loadSurfaceVehicle } from '../../fullwave/bodies/load.ts';
import { meshBox } from '../../fullwave/bodies/mesh.ts';
import { nearestFinder } from '../../fullwave/bodies/meshing/nearest.ts';
import type { AntennaSpec, BodySpec, CarSpec } from '../../fullwave/specs.ts';
import { type SurfaceSolution, solveSurface } from '../../fullwave/surface/solve.ts';
import { WHEELS_Z } from '../car.ts';

export const GROUNDS = ['asphalt', 'soil', 'pec'] as const;
export type GroundName = (typeof GROUNDS)[number];

/** One antenna of a vehicle at one frequency. But for `overMetal`, the wheels are at `WHEELS_Z`. */
export interface Truth {
  readonly name: string;
  readonly body?: BodySpec;
  readonly box: Box;
  readonly overAbsorber: NearField;
  /** In a range whose centre is on the floor. */
  readonly overMetal: NearField;
  /** ∫|F|² dΩ in free space. */
  readonly power: number;
  readonly far: Readonly<Record<GroundName, FarField>>;
}

export interface Vehicle {
  readonly car: CarSpec;
  readonly megahertz: readonly number[];
}

/** The vehicles that the constants are fitted on. */
export const FITTED: Readonly<Record<string, Vehicle>> = {
  coupe: { car: { shape: 'sedan', length: 4, width: 1.7, height: 1.25, clearance: 0.13 }, megahertz: [75, 140, 260] },
  suv: { car: { shape: 'van', length: 4.3, width: 1.8, height: 1.7, clearance: 0.3 }, megahertz: [90, 170, 240] },
  truck: { car: { shape: 'pickup', length: 4.6, width: 1.8, height: 1.6, clearance: 0.22 }, megahertz: [70, 120, 200] },
  micro: { car: { shape: 'van', length: 2.7, width: 1.4, height: 1.4, clearance: 0.17 }, megahertz: [110, 300, 430] },
  limousine: { car: { shape: 'sedan', length: 4.9, width: 1.85, height: 1.5, clearance: 0.2 }, megahertz: [85, 190] },
  shuttle: { car: { shape: 'bus', length: 4.2, width: 1.7, height: 2, clearance: 0.16 }, megahertz: [105, 160] },
  ute: { car: { shape: 'pickup', length: 3.4, width: 1.5, height: 1.4, clearance: 0.26 }, megahertz: [130, 330] },
};

/** Those that they are tested on, beside any in the reference folder. */
export const HELD_OUT: Readonly<Record<string, Vehicle>> = {
  hatch: { car: { shape: 'sedan', length: 3.5, width: 1.6, height: 1.45, clearance: 0.16 }, megahertz: [100, 290] },
  minibus: { car: { shape: 'bus', length: 4.5, width: 1.8, height: 1.8, clearance: 0.24 }, megahertz: [80, 180] },
  panel: { car: { shape: 'van', length: 3.9, width: 1.7, height: 1.85, clearance: 0.19 }, megahertz: [125, 215] },
};

function stripsOf(car: CarSpec, wavelengthM: number): Record<string, AntennaSpec> {
  const { length, width, height, clearance = 0.2 } = car;
  const nearest = nearestFinder(generateCar(car));
  const strip = (near: Vector3, direction: Vector3, standoff = 0): AntennaSpec => {
    return { position: nearest(near).point, direction, standoff, length: 0.23 * wavelengthM, impedance: 50 };
  };
  const out = Math.min(0.15, 0.06 * wavelengthM);
  return {
    roof: strip([0.03 * length, 0.1 * width, height], [0, 0, 1]),
    bonnet: strip([0.42 * length, -0.3 * width, height], [0.3, 0, 1]),
    nose: strip([length / 2, 0.2 * width, clearance + 0.2], [0, 0, 1], out),
    tail: strip([-length / 2, -0.3 * width, clearance + 0.3], [0, 1, 0], out),
    sill: strip([-0.1 * length, width / 2, clearance + 0.14], [0.3, 1, 0.4]),
  };
}

/** Each strip in turn is driven behind 50 Ω, and the others end in 50 Ω. */
export async function solveTruths(name: string, car: CarSpec, megahertz: number): Promise<Truth[]> {
  const frequencyHz = megahertz * 1e6;
  const wavelengthM = LIGHT_SPEED / frequencyHz;
  const mounts = stripsOf(car, wavelengthM);
  const [antenna, ...idleAntennas] = Object.values(mounts);
  const cellSize = Math.min(0.21, wavelengthM / 5.5);
  const { model } = loadSurfaceVehicle({ car, antenna, idleAntennas, cellSize }, { frequencyHz });
  const drives = model.ports.map((_, fed) => model.ports.map((_, port) => complex(Number(port === fed))));
  const free = await solveSurface(model, { frequencyHz, drives });
  const grounds = GROUNDS.map((material) => resolveGround(material, frequencyHz));
  const solved: SurfaceSolution[][] = [];
  for (const ground of grounds) solved.push(await solveSurface(model, { frequencyHz, drives, ground }));
  const [range, step] = [{ frequencyHz, radiusM: 4.5 }, megahertz > 250 ? 4 : 5];
  const over = { frequencyHz, wheelsZ: WHEELS_Z, grid: regularGrid(2, 90, 12) };
  const [, , onMetal] = solved;
  return Object.keys(mounts).map((mount, i) => {
    const sources = free[i].sources(WHEELS_Z);
    const far = grounds.map((ground, g) => exactFarField({ ...over, ground, sources: solved[g][i].sources(WHEELS_Z) }));
    const metal = { floor: grounds[2], wheelsZ: 0, sources: onMetal[i].sources(0), grid: regularGrid(step, 90) };
    return {
      name: `${name}-${megahertz}-${mount}`,
      body: { car },
      box: meshBox(model.mesh, WHEELS_Z),
      overAbsorber: emulateNearField({ ...range, sources, grid: regularGrid(step, 110) }),
      overMetal: emulateNearField({ ...range, ...metal }),
      power: patternIntegral(exactFarField({ sources, frequencyHz, grid: regularGrid(6) })) ?? Number.NaN,
      far: { asphalt: far[0], soil: far[1], pec: far[2] },
    };
  });
}
