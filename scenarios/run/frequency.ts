import { InputError, type Warning } from '../../core/errors.ts';
import type { Box } from '../../core/fields/box.ts';
import type { FarField } from '../../core/fields/field.ts';
import { ABSORBER } from '../../core/grounds/ground.ts';
import { groundWarnings } from '../../core/grounds/materials.ts';
import { METHOD_NAMES } from '../../core/truncation/reconstruction.ts';
import { probeAt } from '../../emulator/probe.ts';
import type { Budget, FrequencyOutcome, ResultRow, Setup } from '../../results/outcome.ts';
import { withCalibration } from '../calibration/grade.ts';
import { gradeExternal } from '../external/grade.ts';
import type { ExternalTransform } from '../external/transform.ts';
import { floorName } from '../schema/ground.ts';
import { WITH_BODY } from '../schema/methods.ts';
import { floorOn, groundOn, type TestPoint } from '../test-point.ts';
import { asTaken } from '../vehicles/as-taken.ts';
import { measure, type RangeSetup, type VehicleMaker, type VehicleUnderTest } from '../vehicles/vehicle.ts';
import type { EmulatedScan, Graded, GroundReference } from './emulated-scan.ts';
import { checkGradable } from './grading.ts';
import { bodyOf, fitted, gradeMethod, gradeWithBody, optionsFor } from './methods.ts';
import { isAssumed, setupOf } from './setup.ts';

/** All that one frequency of a scenario gave. */
export interface FrequencyRun {
  readonly outcome: FrequencyOutcome;
  readonly rows: readonly ResultRow[];
  readonly budgets: readonly Budget[];
  readonly warnings: readonly Warning[];
  readonly setup: Setup;
  /** Whether any reference has the coupling to a body in it. */
  readonly fullWave: boolean;
}

async function referencesOf(
  testPoint: TestPoint,
  underTest: VehicleUnderTest,
  warnings: Warning[],
): Promise<GroundReference[]> {
  const references = [];
  for (const spec of testPoint.scenario.grounds) {
    const ground = groundOn(testPoint, spec);
    const { ideal, fullWave } = await underTest.over(ground);
    references.push({ ground, ideal, reference: (fullWave ?? ideal) as FarField, fullWave: !!fullWave });
    if (fullWave || testPoint.scenario.sources) continue;
    const message = `there is no reference over ${ground.name}, so its rows are against image theory on the free-space reference: they show truncation only, not coupling`;
    warnings.push({ code: 'no-full-wave-reference', message });
  }
  return references;
}

/** Runs our methods on one scan, and gives the vehicle box that they used. */
async function gradeOurs(scan: EmulatedScan, underTest: VehicleUnderTest, graded: Graded[]): Promise<Box | undefined> {
  const { methods } = scan.scenario;
  let box = scan.vehicleBox;
  for (const method of METHOD_NAMES) {
    const withBody = method === 'eqc' && methods.includes(WITH_BODY);
    if (!(methods.includes(method) || withBody) || (scan.floor && method !== 'eqc')) continue;
    const result = await fitted(scan, method);
    box = result.reconstruction.vehicleBox;
    graded.push(await withCalibration(await gradeMethod(scan, result), result.reconstruction, scan, underTest));
    if (withBody) graded.push(await gradeWithBody(scan, result));
  }
  return box;
}

async function budgetOf(scan: EmulatedScan, measurement: RangeSetup): Promise<Budget[]> {
  const { scenario, wheelsZ, references } = scan;
  const { budget: settings, window, seed } = scenario;
  if (!settings) return [];
  const { runBudget } = await import('../budget/run.ts');
  let shown = -1;
  const onProgress = (done: number, total: number): void => {
    const tenth = Math.floor((10 * done) / total);
    if (tenth > shown) scan.tell(`uncertainty budget, ${done} of ${total}`);
    shown = tenth;
  };
  const [reconstruct, { ground, ideal, reference, fullWave }] = [
    optionsFor(scan, settings.method ?? 'eqc'),
    references[0],
  ];
  const budget = runBudget({
    ...{ measurement, reconstruct, ground, wheelsZ, window, settings, seed, onProgress },
    truths: { free: scan.free, ideal, fullWave: fullWave ? reference : undefined },
    isAssumed: (key) => isAssumed(scenario, key),
  });
  return [{ ...budget, frequencyHz: scan.fullScaleHz }];
}

/** Measures the vehicle over each floor, and grades every method over every ground. */
export async function runFrequency(
  testPoint: TestPoint,
  vehicles: VehicleMaker,
  options: { readonly external?: ExternalTransform; readonly keepsPatterns: boolean },
): Promise<FrequencyRun> {
  const { scenario, frequencyHz, fullScaleHz, solver } = testPoint;
  const { external, keepsPatterns } = options;
  const materials = [...scenario.floor.filter((spec) => spec !== ABSORBER), ...scenario.grounds];
  const warnings = materials.flatMap((spec) => groundWarnings(spec, fullScaleHz));
  if (scenario.methods.includes(WITH_BODY)) {
    const { checkBody } = await import('../../fullwave/coupling/correct.ts');
    await checkBody(bodyOf(scenario) ?? '', { frequencyHz, scale: scenario.scale, solver });
  }
  const underTest = await vehicles(testPoint);
  const references = await referencesOf(testPoint, underTest, warnings);
  const free = keepsPatterns || external ? await underTest.free() : undefined;
  const probe = scenario.probe && scenario.probe.correct !== false ? probeAt(scenario.probe, frequencyHz) : undefined;
  const { vehicleBox } = underTest;

  const graded: Graded[] = [];
  const budgets: Budget[] = [];
  let setup: Setup | undefined;
  for (const spec of scenario.floor) {
    const [floor, name] = [floorOn(testPoint, spec), floorName(spec)];
    if (scenario.sources) testPoint.tell(`emulating the near field over ${name}`);
    const rangeSetup = await underTest.rangeSetup(floor);
    const near = measure(rangeSetup, scenario.seed);
    const scan: EmulatedScan = {
      ...testPoint,
      near,
      taken: asTaken(scenario, rangeSetup),
      vehicleBox,
      floor,
      floorName: name,
      probe,
      free,
      references,
      keepsPatterns,
    };
    checkGradable(scan);
    if (external && scan.taken)
      throw new InputError(
        'an outside transform is given a full grid of a centred vehicle: take sampling and pose out of the scenario',
      );
    // The program goes first: it is the likeliest to fail, and should not keep its user waiting.
    const theirs = external ? [await gradeExternal(scan, external)] : [];
    const box = await gradeOurs(scan, underTest, graded);
    graded.push(...theirs);
    if (setup) continue;
    setup = setupOf(scan, box ?? [0, 0, 0, 0, 0, 0], underTest.positions);
    budgets.push(...(await budgetOf(scan, rangeSetup)));
  }

  const sizes = graded.find(({ correctionSizes }) => correctionSizes)?.correctionSizes;
  const grounds = references.map(({ ground, reference, ideal }) => {
    const correctionSize = sizes?.get(ground.name);
    return { ground, reference, ideal, ...(correctionSize && { correctionSize }) };
  });
  const rows = graded.flatMap((part) => part.rows);
  return {
    outcome: {
      frequencyHz: fullScaleHz,
      referenceFree: free,
      ...(keepsPatterns && underTest.mesh && { vehicleMesh: underTest.mesh }),
      grounds,
      methods: graded.flatMap((part) => part.outcomes),
    },
    rows: grounds.flatMap(({ ground }) => rows.filter((row) => row.ground === ground.name)),
    budgets,
    warnings: [...warnings, ...underTest.warnings, ...graded.flatMap((part) => part.warnings)],
    setup: setup as Setup,
    fullWave: references.some(({ fullWave }) => fullWave),
  };
}
