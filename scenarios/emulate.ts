import { InputError, type Warning } from '../core/errors.ts';
import type { Field } from '../core/fields/field.ts';
import type { ScatteredNearField } from '../core/fields/scattered.ts';
import type { Ground, GroundSpec } from '../core/grounds/ground.ts';
import { ABSORBER } from '../core/grounds/ground.ts';
import { groundName, groundWarnings } from '../core/grounds/materials.ts';
import { checkLimit, WORK_LIMITS } from '../core/limits.ts';
import { formatFrequency } from '../core/units.ts';
import { parseChecked } from '../formats/settings/problems.ts';
import { asRead, feedOf, referenceScan } from './calibration/range.ts';
import type { RunOptions } from './run/scenario.ts';
import { gatherWarnings } from './run/warnings.ts';
import { FREE, floorName, floorSpec } from './schema/ground.ts';
import type { Scenario } from './schema/scenario.ts';
import { floorOn, groundOn, inScenario, type TestPoint, testPointAt } from './test-point.ts';
import { asTaken } from './vehicles/as-taken.ts';
import { vehiclesOf } from './vehicles/choose.ts';
import { measure, type VehicleUnderTest } from './vehicles/vehicle.ts';

export interface EmulationOptions extends Pick<RunOptions, 'onProgress' | 'solver'> {
  /** At full scale, in place of the scenario's frequencies. */
  readonly frequencyHz?: number;
  /** In place of the scenario's floor. Needed when that is a list. */
  readonly floor?: GroundSpec;
  /** Gives the true far field and not the measurement: `free`, or over this ground. */
  readonly reference?: GroundSpec;
}

export interface Emulation {
  /** One for each frequency. A scale model's are at its own frequency and radius. */
  readonly fields: Field[];
  /** In place of `fields`, where the scenario's sampling fills no grid. */
  readonly scattered?: ScatteredNearField[];
  /** Of a scenario with a `calibration`: its reference antenna at each frequency. Both are then readings, not V/m. */
  readonly referenceScans?: Field[];
  readonly warnings: Warning[];
}

/** The scenario's own ground of that name, which may be one that the user named. */
const amongOwn = (given: GroundSpec, own: readonly GroundSpec[]): GroundSpec =>
  own.find((spec) => floorName(spec) === given) ?? given;

function chosenFloor({ name, floor, nearField }: Scenario, options: EmulationOptions): GroundSpec {
  if (options.floor === undefined) {
    if (floor.length === 1 || options.reference !== undefined) return floor[0];
    throw new InputError(`${name} has several floors (${floor.map(floorName).join(', ')}): choose one with --floor`);
  }
  const chosen = parseChecked(floorSpec, amongOwn(options.floor, floor), { label: 'floor' });
  if (nearField && floorName(chosen) !== floorName(floor[0])) {
    throw new InputError(`${name}: its near field is a table, measured over ${floorName(floor[0])} and nothing else`);
  }
  return chosen;
}

async function referenceOf(testPoint: TestPoint, underTest: VehicleUnderTest, spec: GroundSpec): Promise<Field> {
  const { fullWave, ideal } =
    spec === FREE ? { ideal: await underTest.free() } : await underTest.over(groundOn(testPoint, spec));
  const far = fullWave ?? ideal;
  if (!far) throw new InputError(`references has no file under "${spec === FREE ? FREE : groundName(spec)}"`);
  return far;
}

/** A range of unknown gain also scans its reference antenna, which is added to `referenceScans`. */
async function scanOf(
  testPoint: TestPoint,
  underTest: VehicleUnderTest,
  floor: Ground | undefined,
  referenceScans: Field[],
): Promise<Field | ScatteredNearField> {
  const { seed, calibration } = testPoint.scenario;
  const rangeSetup = await underTest.rangeSetup(floor);
  const taken = asTaken(testPoint.scenario, rangeSetup);
  if (taken) return taken;
  const near = measure(rangeSetup, seed);
  if (!calibration) return near;
  referenceScans.push(await referenceScan(testPoint, calibration, underTest, near, floor));
  return asRead(near, calibration, (await feedOf(calibration, underTest)).inputPowerW);
}

/** What the scenario's range would measure. */
export async function emulate(given: Scenario, options: EmulationOptions = {}): Promise<Emulation> {
  const { frequencyHz, onProgress, solver } = options;
  const floor = chosenFloor(given, options);
  const reference = options.reference && amongOwn(options.reference, given.grounds);
  const scenario = { ...given, floor: [floor], frequency: frequencyHz === undefined ? given.frequency : [frequencyHz] };
  const vehicles = vehiclesOf(scenario, false);
  const [fields, scattered]: [Field[], ScatteredNearField[]] = [[], []];
  const referenceScans: Field[] = [];
  const warnings = new Map<number, Warning[]>();
  for (const hz of scenario.frequency) {
    const place = `${scenario.name}, ${formatFrequency(hz)}`;
    const testPoint = testPointAt(scenario, hz, (message) => onProgress?.(`${place}: ${message}`), solver);
    const field = await inScenario(scenario.name, async () => {
      const underTest = await vehicles(testPoint);
      testPoint.tell(reference ? 'the true far field' : `emulating the near field over ${floorName(floor)}`);
      const made = reference
        ? await referenceOf(testPoint, underTest, reference)
        : await scanOf(testPoint, underTest, floorOn(testPoint, floor), referenceScans);
      const material = reference || floor;
      const outOfBand = material === ABSORBER || material === FREE ? [] : groundWarnings(material, hz);
      warnings.set(hz, [...underTest.warnings, ...outOfBand]);
      return made;
    });
    const { length } = scenario.frequency;
    checkLimit(
      `${scenario.name}: ${length} frequencies make`,
      (length * field.values.length) / 4,
      WORK_LIMITS.emulatedSamples,
      'samples',
    );
    if ('grid' in field) fields.push(field);
    else scattered.push(field);
  }
  return {
    fields,
    ...(scattered.length > 0 && { scattered }),
    ...(referenceScans.length > 0 && { referenceScans }),
    warnings: gatherWarnings(warnings),
  };
}
