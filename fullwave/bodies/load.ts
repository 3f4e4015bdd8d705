import { resolve } from 'node:path';
import { LIGHT_SPEED } from '../../core/constants.ts';
import { InputError, type Warning } from '../../core/errors.ts';
import { plus, times } from '../../core/fields/vectors.ts';
import { rounded } from '../../core/units.ts';
import type { BodyModelSpec, BodySpec, FullWaveSpec } from '../specs.ts';
import { mountAntennas } from './antenna.ts';
import { generateCar } from './car.ts';
import { COARSEST_EDGE, defaultEdge, type MeshUse, unknownsFor } from './edge-length.ts';
import { withoutParts } from './files/parts.ts';
import { isSurfaceFile, readDrawing } from './files/read.ts';
import { mapVertices, meshArea } from './mesh.ts';
import { EditableMesh } from './meshing/editable.ts';
import { nearestFinder } from './meshing/nearest.ts';
import { remesh } from './meshing/remesh.ts';
import { weld } from './meshing/weld.ts';
import { clearOfGround, placeDrawing } from './placement.ts';
import type { SurfaceModel } from './surface.ts';

export interface SurfaceContext {
  readonly frequencyHz: number;
  /** N for a 1:N model: the model's lengths are divided by it. Default 1. */
  readonly scale?: number;
  /** What its paths are relative to. Default: the working folder. */
  readonly folder?: string;
  /** Called before meshing with the number of unknowns to be expected. It throws to refuse them. */
  checkSize?(name: string, unknowns: number): void;
}

export interface LoadedSurface {
  readonly model: SurfaceModel;
  /** The edge length that was aimed at, at the model's scale. */
  readonly edgeM: number;
  readonly warnings: readonly Warning[];
}

export const modelSpec = (spec: BodySpec): BodyModelSpec => (typeof spec === 'string' ? { file: spec } : spec);

const pathOf = (file: string, folder?: string): string => (folder ? resolve(folder, file) : file);

/** Whether the body is sheet metal: a generated car, or an STL or OBJ file. Otherwise it is a NEC deck. */
export function isSurface(spec: BodySpec, { folder }: Pick<SurfaceContext, 'folder'> = {}): boolean {
  const { file } = modelSpec(spec);
  return file === undefined || isSurfaceFile(pathOf(file, folder));
}

/** Models are read at full scale, so this is the wavelength there. */
function fullScaleWavelength({ frequencyHz, scale = 1 }: SurfaceContext): number {
  if (!(frequencyHz > 0 && scale > 0)) throw new InputError('the frequency and the scale must be more than 0');
  return (scale * LIGHT_SPEED) / frequencyHz;
}

function meshed(given: BodySpec, context: SurfaceContext, use: MeshUse): LoadedSurface {
  const spec = modelSpec(given);
  const { file, car, unit = 1, offset = [0, 0, 0], skip = [], cellSize } = spec;
  if (![unit, cellSize ?? 1].every((size) => size > 0))
    throw new InputError("a body's unit and cell size must be more than 0");
  if (Boolean(file) === Boolean(car)) throw new InputError('a body needs either a file or a car');
  const wavelengthM = fullScaleWavelength(context);
  const warnings: Warning[] = [];
  const name = file ? pathOf(file, context.folder) : 'the generated car';
  const shape = weld(
    car
      ? mapVertices(generateCar(car), (point) => plus(point, offset))
      : placeDrawing(name, withoutParts(name, readDrawing(name, warnings), skip, warnings), spec, warnings),
  );
  const areaM2 = meshArea(shape);
  const edgeM = cellSize ?? defaultEdge(use, wavelengthM, areaM2);
  context.checkSize?.(name, unknownsFor(areaM2, edgeM));
  if (edgeM > 1.05 * COARSEST_EDGE * wavelengthM) {
    warnings.push({
      code: 'mesh-too-coarse',
      message: `${name}: its mesh is ${rounded(edgeM, 3)} m, or λ/${rounded(wavelengthM / edgeM, 2)}, and too coarse: it can be trusted up to λ/5`,
    });
  }
  const mesh = new EditableMesh(shape);
  remesh(mesh, nearestFinder(shape), edgeM);
  return { model: { name, mesh: clearOfGround(name, mesh.toMesh(), warnings), ports: [] }, edgeM, warnings };
}

function scaled({ model, edgeM, warnings }: LoadedSurface, { scale = 1 }: SurfaceContext): LoadedSurface {
  const mesh = mapVertices(model.mesh, (point) => times(point, 1 / scale));
  return { model: { ...model, mesh }, edgeM: edgeM / scale, warnings };
}

/** The bare body, from an STL or OBJ file or generated, meshed for the frequency. */
export function loadSurface(spec: BodySpec, context: SurfaceContext): LoadedSurface {
  return scaled(meshed(spec, context, 'body'), context);
}

/** A body or a generated car with its antennas. The first port is the fed one. */
export function loadSurfaceVehicle(spec: FullWaveSpec, context: SurfaceContext): LoadedSurface {
  const { car, body = car && { car }, antenna, idleAntennas = [] } = spec;
  if (spec.deck || !body || !antenna || (car && spec.body))
    throw new InputError('a full-wave vehicle needs either a deck, or an antenna and one of car and body');
  const given = modelSpec(body);
  const bare = meshed({ ...given, cellSize: spec.cellSize ?? given.cellSize }, context, 'vehicle');
  const mounted = mountAntennas(bare.model.mesh, [antenna, ...idleAntennas], fullScaleWavelength(context), bare.edgeM);
  return scaled({ ...bare, model: { name: bare.model.name, ...mounted } }, context);
}
