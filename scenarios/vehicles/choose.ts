import type { Scenario } from '../schema/scenario.ts';
import { tableVehicles } from './tables.ts';
import type { VehicleMaker } from './vehicle.ts';

/** The kind of vehicle that the scenario has. `graded` is whether its patterns over the grounds will be wanted. */
export function vehiclesOf({ nearField, fullWave }: Scenario, graded: boolean): VehicleMaker {
  if (fullWave)
    return async (testPoint) => (await import('./full-wave.ts')).fullWaveVehicle(testPoint, fullWave, graded);
  return nearField ? tableVehicles() : async (testPoint) => (await import('./sources.ts')).sourcesVehicle(testPoint);
}
