import type { Warning } from '../../core/errors.ts';
import type { FarField } from '../../core/fields/field.ts';
import type { Enl } from '../../core/metrics/enl.ts';
import { reconstruct } from '../../core/truncation/reconstruct.ts';
import type { MethodName, Reconstruction, ReconstructOptions } from '../../core/truncation/reconstruction.ts';
import { powerByOrder } from '../../core/waves/expansion.ts';
import type { ResultRow } from '../../results/outcome.ts';
import { locateWithin } from '../load/files.ts';
import { bodyFiles } from '../schema/body.ts';
import { FREE_SPACE, WITH_BODY } from '../schema/methods.ts';
import type { Scenario } from '../schema/scenario.ts';
import type { EmulatedScan, Graded } from './emulated-scan.ts';
import { gradeRow } from './grading.ts';

const TITLES: Record<MethodName, string> = { zp: 'zero padding', imf: 'modal filtering', eqc: 'equivalent currents' };

/** All that a method is told. Nothing in it comes from a reference. */
export function optionsFor(scan: EmulatedScan, method: MethodName): ReconstructOptions {
  const { scenario, vehicleBox, floor, wheelsZ, probe } = scan;
  return { ...scenario.settings[method], method, vehicleBox, floor, wheelsZ, probe };
}

export function reconstructed(scan: EmulatedScan, method: MethodName): Reconstruction {
  scan.tell(`${TITLES[method]}${scan.floor ? `, measured over ${scan.floorName}` : ''}`);
  return reconstruct(scan.near, optionsFor(scan, method));
}

/** Grades one of our own methods over every ground. Zero padding also gives the rows with no ground applied. */
export function gradeMethod(scan: EmulatedScan, result: Reconstruction): Graded {
  const { method, diagnostics, warnings } = result;
  const { convergence: _convergence, ...chosen } = diagnostics;
  const overGround = new Map<string, FarField>();
  const rows = scan.references.flatMap((over): ResultRow[] => {
    const { ground, reference } = over;
    const test = result.pattern({ ground, grid: reference.grid });
    overGround.set(ground.name, test);
    const row = { ...gradeRow(scan, method, over, test), diagnostics: chosen };
    if (method !== 'zp') return [row];
    return [gradeRow(scan, FREE_SPACE, over, result.pattern({ grid: reference.grid })), row];
  });
  const free = scan.keepsPatterns ? result.pattern({ grid: scan.free?.grid }) : undefined;
  const modePower = powerByOrder(result.waves);
  return { rows, warnings, outcomes: [{ method, floor: scan.floorName, free, overGround, diagnostics, modePower }] };
}

/** The scenario's body with its file located. */
export function bodyOf({ vehicle: { body }, folder }: Scenario): Scenario['vehicle']['body'] {
  return body && locateWithin(folder, body, bodyFiles(body));
}

/** Grades equivalent currents with the waves between ground and body added. */
export async function gradeWithBody(scan: EmulatedScan, result: Reconstruction): Promise<Graded> {
  const { correctCoupling } = await import('../../fullwave/coupling/correct.ts');
  const { scenario, near, wheelsZ, floor, probe, solver } = scan;
  const { window, scale } = scenario;
  const body = bodyOf(scenario) ?? '';
  const [overGround, correctionSizes] = [new Map<string, FarField>(), new Map<string, Enl>()];
  const [rows, warnings]: [ResultRow[], Warning[]] = [[], [...result.warnings]];
  for (const over of scan.references) {
    const { ground, reference } = over;
    scan.tell(`coupling between the body and ${ground.name}`);
    const options = { body, ground, wheelsZ, floor, probe, grid: reference.grid, window, scale, solver };
    const correction = await correctCoupling(near, result, options);
    overGround.set(ground.name, correction.pattern);
    correctionSizes.set(ground.name, correction.size);
    rows.push(gradeRow(scan, WITH_BODY, over, correction.pattern));
    warnings.push(...correction.warnings);
  }
  return { rows, warnings, correctionSizes, outcomes: [{ method: WITH_BODY, floor: scan.floorName, overGround }] };
}
