import type { Warning } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { archGrid } from '../../emulator/arch.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { scaleImpairments } from '../../emulator/impairments/impairments.ts';
import { probeAt } from '../../emulator/probe.ts';
import { placeSources, sourceBox, sourceOutline } from '../../emulator/sources/source.ts';
import { refusal } from '../../formats/settings/problems.ts';
import { locateWithin } from '../load/files.ts';
import { loadSources } from '../load/sources.ts';
import { PAPER_RANGE } from '../schema/range.ts';
import { sourceFiles } from '../schema/sources.ts';
import type { TestPoint } from '../test-point.ts';
import { boxAround, liftedBox, placementProblems, scaledBox } from './placement.ts';
import type { VehicleUnderTest } from './vehicle.ts';

const MOST_SKETCHED = 200;

const middle = (points: readonly Vector3[]): Vector3 =>
  [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length) as unknown as Vector3;

/** Sources with closed-form fields. They have no body, so a ground does nothing to them but reflect. */
export async function sourcesVehicle(testPoint: TestPoint): Promise<VehicleUnderTest> {
  const { scenario, frequencyHz, wheelsZ } = testPoint;
  const { scale, vehicle, arch, probe, impairments, folder } = scenario;
  const { radius, step, thetaMax } = { ...PAPER_RANGE, ...scenario.range };
  const specs = scenario.sources ?? [];
  const groups = [];
  for (const spec of locateWithin(folder, specs, sourceFiles(specs))) {
    groups.push(await loadSources([spec], testPoint.fullScaleHz));
  }
  // Only now is the size of a source from a file known, and whether a ground is wanted at all.
  const outlines = groups.map((group) => group.flatMap(sourceOutline));
  const checkPlaces = (grounded: boolean): void => {
    const problems = placementProblems(scenario, outlines, grounded);
    if (problems.length > 0) throw refusal(problems, { label: '' });
  };
  checkPlaces(false);

  const sources = placeSources(groups.flat(), { scale: 1 / scale, offset: [0, 0, vehicle.lift / scale] });
  const tight = liftedBox(sourceBox(groups.flat()), vehicle.lift);
  const box = vehicle.box
    ? liftedBox(vehicle.box, vehicle.lift)
    : boxAround(tight, vehicle.wheelsZ + vehicle.lift, radius);
  const warnings: Warning[] = placementProblems(scenario, outlines, true)
    .slice(0, 1)
    .map(({ message }) => ({ code: 'source-under-wheels', message: `${message}; no ground can be applied to it` }));
  return {
    vehicleBox: box && scaledBox(box, 1 / scale),
    positions: sources.slice(0, MOST_SKETCHED).map((source) => middle(sourceOutline(source))),
    warnings,
    async rangeSetup(floor) {
      if (floor) checkPlaces(true);
      return {
        sources,
        frequencyHz,
        radiusM: radius / scale,
        grid: archGrid(arch, { step, thetaMax }),
        floor,
        wheelsZ,
        arch,
        probe: probe && probeAt(probe, frequencyHz),
        impairments: impairments && scaleImpairments(impairments, 1 / scale),
      };
    },
    free: async () => exactFarField({ sources, frequencyHz, grid: regularGrid(step) }),
    async over(ground) {
      checkPlaces(true);
      return { ideal: exactFarField({ sources, frequencyHz, grid: regularGrid(step, 90), ground, wheelsZ }) };
    },
  };
}
