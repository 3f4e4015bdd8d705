import type { Warning } from '../../core/errors.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { applyGround } from '../../core/grounds/image.ts';
import { archGrid } from '../../emulator/arch.ts';
import { solveFullWave } from '../../fullwave/solve.ts';
import { locateWithin } from '../load/files.ts';
import { fullWaveFiles } from '../schema/body.ts';
import { PAPER_RANGE } from '../schema/range.ts';
import type { Scenario } from '../schema/scenario.ts';
import { floorOn, groundOn, type TestPoint } from '../test-point.ts';
import { liftedBox, scaledBox } from './placement.ts';
import type { VehicleUnderTest } from './vehicle.ts';

/** A vehicle with its antenna, solved in full. `graded` is whether patterns over the grounds will be asked for. */
export async function fullWaveVehicle(
  testPoint: TestPoint,
  given: NonNullable<Scenario['fullWave']>,
  graded: boolean,
): Promise<VehicleUnderTest> {
  const { scenario, frequencyHz, wheelsZ, solver } = testPoint;
  const { scale, vehicle, arch, impairments, folder } = scenario;
  const { radius, step, thetaMax } = { ...PAPER_RANGE, ...scenario.range };
  const spec = locateWithin(folder, given, fullWaveFiles(given));
  const grid = archGrid(arch, { step, thetaMax });
  const warnings: Warning[] = [];
  const solve = async (floor: Ground | undefined, grounds: Ground[]): ReturnType<typeof solveFullWave> => {
    const options = { frequencyHz, radiusM: radius / scale, grid, wheelsZ, farStepDeg: step, scale, solver };
    const solution = await solveFullWave(spec, { ...options, floor, grounds });
    warnings.push(...solution.warnings);
    return solution;
  };
  const firstFloor = floorOn(testPoint, scenario.floor[0]);
  const first = await solve(firstFloor, graded ? scenario.grounds.map((ground) => groundOn(testPoint, ground)) : []);
  return {
    vehicleBox: vehicle.box ? scaledBox(liftedBox(vehicle.box, vehicle.lift), 1 / scale) : first.vehicleBox,
    positions: first.feeds,
    mesh: first.mesh,
    warnings,
    async rangeSetup(floor) {
      const { near } = floor?.name === firstFloor?.name ? first : await solve(floor, []);
      return { near, impairments, arch };
    },
    free: async () => first.free,
    async over(ground) {
      const { overGround } = first.overGround.has(ground.name) ? first : await solve(firstFloor, [ground]);
      return { ideal: applyGround(first.free, ground, wheelsZ), fullWave: overGround.get(ground.name) };
    },
  };
}
