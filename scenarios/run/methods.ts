import type { Warning } from '../../core/errors.ts';
import type { FarField } from '../../core/fields/field.ts';
import type { Grid } from '../../core/fields/grid.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import type { Enl } from '../../core/metrics/enl.ts';
import type { MethodName, ReconstructOptions } from '../../core/truncation/reconstruction.ts';
import { powerByOrder } from '../../core/waves/expansion.ts';
import { type FittedScan, fitScan } from '../../measurements/fit-scan.ts';
import { predict } from '../../measurements/predict.ts';
import type { ResultRow } from '../../results/outcome.ts';
import type { BodyCurrents } from '../../results/radiation.ts';
import { locateWithin } from '../load/files.ts';
import { bodyFiles } from '../schema/body.ts';
import { FREE_SPACE, WITH_BODY } from '../schema/methods.ts';
import type { Scenario } from '../schema/scenario.ts';
import { poseOf } from '../vehicles/as-taken.ts';
import type { EmulatedScan, Graded, GroundReference } from './emulated-scan.ts';
import { gradeRow } from './grading.ts';

const TITLES: Record<MethodName, string> = { zp: 'zero padding', imf: 'modal filtering', eqc: 'equivalent currents' };

/** All that a method is told. Nothing in it comes from a reference. */
export function optionsFor(scan: EmulatedScan, method: MethodName): ReconstructOptions {
  const { scenario, vehicleBox, floor, wheelsZ, probe } = scan;
  return { ...scenario.settings[method], method, vehicleBox, floor, wheelsZ, probe, pose: poseOf(scenario) };
}

/** An emulated scan takes the same path as a user's file, so that what is validated is what users run. */
export function fitted(scan: EmulatedScan, method: MethodName): Promise<FittedScan> {
  scan.tell(`${TITLES[method]}${scan.floor ? `, measured over ${scan.floorName}` : ''}`);
  return fitScan(scan.taken ?? scan.near, optionsFor(scan, method));
}

/** A reference without a body has no coupling, so a bar for it would mislead. */
const asGraded = (far: FarField, { fullWave }: GroundReference): FarField =>
  fullWave ? far : { ...far, total95: undefined };

/** Grades one of our own methods over every ground. Zero padding also gives the rows with no ground applied. */
export async function gradeMethod(scan: EmulatedScan, result: FittedScan): Promise<Graded> {
  const { method, diagnostics, waves, unsound } = result.reconstruction;
  const warnings = [...result.warnings];
  const pattern = async (grid?: Grid, ground?: Ground): Promise<FarField> => {
    const prediction = await predict(result, { ground, grid, scale: scan.scenario.scale });
    warnings.push(...prediction.warnings);
    return prediction.pattern;
  };
  const { convergence: _convergence, ...chosen } = diagnostics;
  const overGround = new Map<string, FarField>();
  const rows: ResultRow[] = [];
  for (const over of scan.references) {
    const { ground, reference } = over;
    const test = asGraded(await pattern(reference.grid, ground), over);
    overGround.set(ground.name, test);
    if (method === 'zp') rows.push(gradeRow(scan, FREE_SPACE, over, await pattern(reference.grid)));
    rows.push({ ...gradeRow(scan, method, over, test, unsound), diagnostics: chosen });
  }
  const free = scan.keepsPatterns ? await pattern(scan.free?.grid) : undefined;
  const modePower = powerByOrder(waves);
  const radiated = free && result.reconstruction.radiated();
  const outcome = { method, floor: scan.floorName, free, overGround, diagnostics, modePower, radiated, unsound };
  return { rows, warnings, outcomes: [{ ...outcome, ...(free && { waves }) }] };
}

/** The scenario's body with its file located. */
export function bodyOf({ vehicle: { body }, folder }: Scenario): Scenario['vehicle']['body'] {
  return body && locateWithin(folder, body, bodyFiles(body));
}

/** Grades equivalent currents with the waves between ground and body added. */
export async function gradeWithBody(scan: EmulatedScan, result: FittedScan): Promise<Graded> {
  const { scenario, solver } = scan;
  const { window, scale } = scenario;
  const { unsound } = result.reconstruction;
  const body = bodyOf(scenario) ?? '';
  const [overGround, correctionSizes] = [new Map<string, FarField>(), new Map<string, Enl>()];
  const [rows, warnings]: [ResultRow[], Warning[]] = [[], [...result.warnings]];
  let solved: BodyCurrents | undefined;
  for (const over of scan.references) {
    const { ground, reference } = over;
    scan.tell(`coupling between the body and ${ground.name}`);
    const options = { body, ground, grid: reference.grid, window, scale, solver };
    const { pattern, correction, ...prediction } = await predict(result, options);
    overGround.set(ground.name, pattern);
    if (scan.keepsPatterns) solved = correction?.body;
    if (correction) correctionSizes.set(ground.name, correction.size);
    rows.push(gradeRow(scan, WITH_BODY, over, pattern, unsound));
    warnings.push(...prediction.warnings);
  }
  return {
    rows,
    warnings,
    correctionSizes,
    outcomes: [{ method: WITH_BODY, floor: scan.floorName, overGround, unsound, body: solved }],
  };
}
