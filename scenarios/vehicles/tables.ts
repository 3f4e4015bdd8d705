import { InputError, type Warning, within } from '../../core/errors.ts';
import { checkBox } from '../../core/fields/box.ts';
import { type FarField, type Field, type NearField, selectRows } from '../../core/fields/field.ts';
import { indexOfAngle, regularGrid, rowsWithin } from '../../core/fields/grid.ts';
import { recentred, sampledOn } from '../../core/fields/resample.ts';
import { ABSORBER } from '../../core/grounds/ground.ts';
import { applyGround } from '../../core/grounds/image.ts';
import { formatFrequency } from '../../core/units.ts';
import { readFields } from '../../formats/read.ts';
import { locate } from '../load/files.ts';
import { FREE } from '../schema/ground.ts';
import { referenceFile } from '../schema/rules.ts';
import type { TestPoint } from '../test-point.ts';
import { scaledBox } from './placement.ts';
import type { VehicleMaker } from './vehicle.ts';

/** Some formats keep five digits. */
const alike = (a: number, b: number): boolean => Math.abs(a / b - 1) <= 1e-4;

function atFrequency(fields: readonly Field[], kind: Field['kind'], { frequencyHz, scenario }: TestPoint): Field {
  const distance = (field: Field): number => Math.abs((field.frequencyHz ?? frequencyHz) - frequencyHz);
  const [field] = fields.toSorted((a, b) => distance(a) - distance(b));
  if (field.frequencyHz === undefined && (fields.length > 1 || scenario.frequency.length > 1)) {
    throw new InputError('the file names no frequencies, so it can serve one frequency only, with one pattern');
  }
  if (!alike(field.frequencyHz ?? frequencyHz, frequencyHz)) {
    const held = fields.slice(0, 8).map((other) => formatFrequency(other.frequencyHz ?? 0));
    throw new InputError(
      `it has no field at ${formatFrequency(frequencyHz)}, but at ${held.join(', ')}${fields.length > 8 ? ', …' : ''}`,
    );
  }
  if (field.kind !== kind) throw new InputError(`it holds a ${field.kind} table, where a ${kind} one is wanted`);
  return { ...field, frequencyHz };
}

/** The part of the table that the scenario's range would have measured. */
function asScanned(table: Field, { scenario }: TestPoint): NearField {
  const { step, thetaMax } = scenario.range;
  const { radiusM, metadata: { floor = ABSORBER } = {} } = table;
  if (radiusM === undefined) throw new InputError('the file names no radius: give range.radius');
  if (floor !== ABSORBER && scenario.floor[0] === ABSORBER) {
    throw new InputError(`it was measured over ${floor}: say so with the key floor`);
  }
  const last = table.grid.thetaDeg.at(-1) ?? 0;
  const rowStep = last - (table.grid.thetaDeg.at(-2) ?? 0);
  if (thetaMax !== undefined && thetaMax >= last + rowStep) {
    throw new InputError(`it ends at θ = ${last}°, and range.thetaMax asks for ${thetaMax}°`);
  }
  const near = selectRows({ ...table, radiusM } as NearField, rowsWithin(table.grid, 0, thetaMax ?? 180));
  if (step === undefined) return near;
  const grid = regularGrid(step, near.grid.thetaDeg.at(-1));
  const lacks = (axis: 'thetaDeg' | 'phiDeg'): boolean =>
    grid[axis].some((angle) => indexOfAngle(near.grid[axis], angle) < 0);
  if (lacks('thetaDeg') || lacks('phiDeg')) throw new InputError(`it has no sample every ${step}°, as range.step asks`);
  return sampledOn(near, grid);
}

/** A near field and true patterns from files, each read once however many frequencies it holds. */
export function tableVehicles(): VehicleMaker {
  const files = new Map<string, Field[]>();
  return async (testPoint) => {
    const { scenario, wheelsZ } = testPoint;
    const { nearField = '', references = {}, range, vehicle, scale, impairments, arch } = scenario;
    const warnings: Warning[] = [];
    const read = async (name: string, kind: Field['kind']): Promise<Field> => {
      const path = locate(scenario.folder, name);
      if (!files.has(path)) {
        testPoint.tell(`reading ${name}`);
        const frequencyHz = scenario.frequency.length === 1 ? testPoint.frequencyHz : undefined;
        const radiusM = kind === 'near-field' && range.radius ? range.radius / scale : undefined;
        const onWarning = (warning: Warning): number => warnings.push(warning);
        files.set(path, await readFields(path, { kind, frequencyHz, radiusM, onWarning }));
      }
      return within(name, () => atFrequency(files.get(path) ?? [], kind, testPoint));
    };
    const pattern = async (name?: string): Promise<FarField | undefined> => {
      const far = name ? ((await read(name, 'far-field')) as FarField) : undefined;
      const originZ = (scenario.referenceOriginZ ?? 0) / scale;
      return far && originZ !== 0 ? recentred(far, testPoint.frequencyHz, originZ) : far;
    };

    const table = await read(nearField, 'near-field');
    const near = within(nearField, () => asScanned(table, testPoint));
    const vehicleBox = vehicle.box && scaledBox(vehicle.box, 1 / scale);
    if (vehicleBox) within('vehicle.box', () => checkBox(vehicleBox, near.radiusM));
    return {
      vehicleBox,
      positions: [],
      warnings,
      rangeSetup: async () => ({ near, impairments, arch }),
      free: () => pattern(references[FREE]),
      async over(ground) {
        const free = await pattern(references[FREE]);
        const ideal = free && within(references[FREE], () => applyGround(free, ground, wheelsZ));
        const given = await pattern(referenceFile(scenario, ground.name));
        const stated = given?.metadata?.ground;
        if (stated && stated !== ground.name) {
          const message = `the reference for ${ground.name} says that it is over ${stated}`;
          warnings.push({ code: 'reference-ground', message });
        }
        const fullWave = given && selectRows(given, rowsWithin(given.grid, 0, 90));
        if (!ideal || !fullWave) return { ideal, fullWave };
        return { ideal: sampledOn(ideal, fullWave.grid), fullWave: sampledOn(fullWave, ideal.grid) };
      },
    };
  };
}
