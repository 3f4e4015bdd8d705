import { InputError } from '../../core/errors.ts';
import { checkBox } from '../../core/fields/box.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { ABSORBER } from '../../core/grounds/ground.ts';
import { groundName } from '../../core/grounds/materials.ts';
import { formatFrequency } from '../../core/units.ts';
import { archGrid } from '../../emulator/arch.ts';
import { GEOMETRIC_KEYS } from '../../emulator/impairments/impairments.ts';
import type { KeyPath, Problem } from '../../formats/settings/problems.ts';
import { suggestion } from '../../formats/settings/suggestion.ts';
import { liftedBox, placementProblems } from '../vehicles/placement.ts';
import { costProblems } from './cost.ts';
import { checkedGround, FREE, floorName } from './ground.ts';
import { WITH_BODY } from './methods.ts';
import { samplingProblems } from './sampling.ts';
import type { Scenario, WrittenScenario } from './scenario.ts';
import { specOutline } from './sources.ts';

/** A frequency under this is one whose unit was left out. */
const LOWEST_HZ = 1e5;
/** A full sphere at this step is 6.5 million samples. */
const FINEST_STEP_DEG = 0.1;

type Rule = (scenario: Scenario, written: WrittenScenario) => Iterable<Problem>;

/** The problem that `job` throws, if it throws one. */
function attempt(path: KeyPath, job: () => unknown): Problem[] {
  try {
    job();
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [{ path, message: error.message }];
  }
}

function* oneVehicle(scenario: Scenario): Iterable<Problem> {
  const [first, second] = (['sources', 'nearField', 'fullWave'] as const).filter((key) => scenario[key]);
  if (!first) yield { path: ['sources'], message: 'is required, or else nearField or fullWave' };
  if (second) yield { path: [second], message: `stands in place of ${first}: give one of the two` };
  for (const key of ['references', 'referenceOriginZ'] as const) {
    if (scenario[key] === undefined || scenario.nearField) continue;
    yield { path: [key], message: 'belongs with nearField; for other scenarios the references are computed' };
  }
}

function* geometry({ frequency, range, arch, vehicle }: Scenario): Iterable<Problem> {
  if (frequency[0] < LOWEST_HZ) {
    const message = `${formatFrequency(frequency[0])} is too low for a range: a bare number is in Hz, so write the unit, as in 600 MHz`;
    yield { path: ['frequency'], message };
  }
  const { radius = Infinity, step, thetaMax } = range;
  if (step !== undefined && step < FINEST_STEP_DEG) {
    yield { path: ['range', 'step'], message: `must be ${FINEST_STEP_DEG}° or more` };
  } else if (step !== undefined) {
    const problems = attempt(['range', 'step'], () => regularGrid(step, 0));
    yield* problems;
    if (thetaMax !== undefined && thetaMax < step) {
      yield { path: ['range', 'thetaMax'], message: `is less than one step of ${step}°` };
    } else if (thetaMax !== undefined && problems.length === 0) {
      yield* attempt(['arch'], () => archGrid(arch, { step, thetaMax }));
    }
  }
  const { box, lift, wheelsZ } = vehicle;
  if (!box) return;
  yield* attempt(['vehicle', 'box'], () => checkBox(liftedBox(box, lift), radius));
  if (box[5] < wheelsZ) {
    yield { path: ['vehicle', 'box'], message: `is under the ground, which lies at the wheels, z = ${wheelsZ} m` };
  }
}

function sourcesInPlace(scenario: Scenario, written: WrittenScenario): Problem[] {
  // With no word of a floor, a ground or the wheels, the sources may be meant for free space alone.
  const grounded = written.vehicle?.wheelsZ !== undefined || !!written.grounds || !!written.floor;
  return placementProblems(scenario, (scenario.sources ?? []).map(specOutline), grounded);
}

function* distinctNames({ grounds, floor }: Scenario): Iterable<Problem> {
  for (const [key, names] of Object.entries({ grounds: grounds.map(groundName), floor: floor.map(floorName) })) {
    const twice = names.findIndex((name, i) => names.indexOf(name) < i);
    if (twice >= 0) yield { path: [key, twice], message: `"${names[twice]}" is in the list twice` };
  }
}

function* tables(scenario: Scenario, written: WrittenScenario): Iterable<Problem> {
  const { nearField, references = {}, vehicle, grounds, floor } = scenario;
  if (!nearField) return;
  if (vehicle.lift !== 0) yield { path: ['vehicle', 'lift'], message: 'cannot move a vehicle that is in a table' };
  if (floor.length > 1) yield { path: ['floor'], message: 'must be the one floor that nearField was measured over' };
  if (Object.keys(references).length === 0) {
    const message =
      'are required with nearField, to grade against. For a measurement without any, use `roadfield transform --report`';
    yield { path: ['references'], message };
    return;
  }
  const names = grounds.map(groundName);
  for (const key of Object.keys(references).filter((name) => name !== FREE && !names.includes(name))) {
    // A reference for a listed ground that is not asked for is merely unused.
    if (attempt([], () => groundName(key)).length === 0) continue;
    const message = `is not one of the grounds; ${suggestion(key, [FREE, ...(written.grounds ? names : [])])}`;
    yield { path: ['references', key], message };
  }
  for (const [i, name] of names.entries()) {
    if (references[FREE] || referenceFile(scenario, name)) continue;
    yield { path: ['grounds', i], message: `has no reference: give references a file under "${name}" or "${FREE}"` };
  }
}

/** The file that `references` has for a ground, under any spelling of its name. */
export function referenceFile({ references = {} }: Scenario, name: string): string | undefined {
  const spells = (key: string): boolean => attempt([], () => groundName(key)).length === 0 && groundName(key) === name;
  return Object.entries(references).find(([key]) => key !== FREE && (key === name || spells(key)))?.[1];
}

/** A field that is given on the sphere only cannot be read anywhere else. */
function* fixedSamples({ sources, probe, impairments = {} }: Scenario): Iterable<Problem> {
  if (sources) return;
  const message = 'needs sources: a field that is known on the sphere only cannot be read in another way';
  if (probe) yield { path: ['probe'], message };
  for (const key of GEOMETRIC_KEYS) {
    if (impairments[key] !== undefined) yield { path: ['impairments', key], message };
  }
}

function* methodsApply({ methods, floor, vehicle, budget, impairments }: Scenario): Iterable<Problem> {
  const reflecting = floor.some((spec) => spec !== ABSORBER);
  if (reflecting && methods.every((method) => method === 'zp' || method === 'imf')) {
    yield { path: ['methods'], message: 'must have eqc: it alone can take a reflecting floor out' };
  }
  if (methods.includes(WITH_BODY) && !vehicle.body) {
    yield { path: ['methods'], message: `${WITH_BODY} needs vehicle.body` };
  }
  if (budget && !impairments && !budget.permittivity && !budget.conductivity && !budget.entered) {
    yield { path: ['budget'], message: 'has nothing to vary: give impairments, or a spread of the ground' };
  }
}

function* assumedKeys({ assumed }: Scenario, written: WrittenScenario): Iterable<Problem> {
  for (const [i, key] of assumed.entries()) {
    let node: unknown = written;
    for (const part of key.split('.')) {
      const known = typeof node === 'object' ? Object.keys(node ?? {}) : [];
      if (!known.includes(part)) {
        yield { path: ['assumed', i], message: `the scenario has no key "${key}"; ${suggestion(part, known)}` };
        break;
      }
      node = (node as Record<string, unknown>)[part];
    }
  }
}

/** Each group takes for granted that the one before it found nothing. */
const RULES: readonly (readonly Rule[])[] = [
  [oneVehicle],
  [geometry, assumedKeys, methodsApply, fixedSamples, samplingProblems, referencedGrounds],
  [costProblems],
  [sourcesInPlace, distinctNames, tables],
];

/** Without `grounds`, the keys of `references` are the grounds. */
function referencedGrounds({ references = {} }: Scenario, written: WrittenScenario): Problem[] {
  const keys = written.grounds ? [] : Object.keys(references).filter((key) => key !== FREE);
  return keys.flatMap((key) => attempt(['references', key], () => checkedGround(key, [FREE])));
}

/** What is wrong between keys that are each right alone. */
export function problemsOf(scenario: Scenario, written: WrittenScenario): Problem[] {
  for (const group of RULES) {
    const problems = group.flatMap((rule) => [...rule(scenario, written)]);
    if (problems.length > 0) return problems;
  }
  return [];
}
