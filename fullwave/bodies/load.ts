import { resolve } from 'node:path';
import { LIGHT_SPEED } from '../../core/constants.ts';
import { InputError, type Warning } from '../../core/errors.ts';
import { times } from '../../core/fields/vectors.ts';
import { formatCount } from '../../core/limits.ts';
import { rounded } from '../../core/units.ts';
import type { BodyModelSpec, BodySpec, FullWaveSpec, ModelOptions } from '../specs.ts';
import { mountAntennas } from './antenna.ts';
import { COARSEST_EDGE, defaultEdge, type MeshUse, unknownsFor } from './edge-length.ts';
import { isSurfaceFile } from './files/read.ts';
import { mapVertices, meshArea } from './mesh.ts';
import { EditableMesh } from './meshing/editable.ts';
import { nearestFinder } from './meshing/nearest.ts';
import { remesh } from './meshing/remesh.ts';
import { clearOfGround } from './placement.ts';
import { withoutStrays } from './repair/pieces.ts';
import { type Shape, shapeOf } from './shape.ts';
import type { SurfaceMesh, SurfaceModel } from './surface.ts';

/** In wavelengths. A loose part that is shorter scatters next to nothing. */
const STRAY = 1 / 5;
/** Longer edges than this many give would lose the shape. */
const FEWEST_CELLS = 20;
/** Their matrix would take a terabyte. */
const MOST_UNKNOWNS = 500_000;

export interface SurfaceContext extends ModelOptions {
  readonly frequencyHz: number;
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
export function isSurface(spec: BodySpec, { folder }: ModelOptions = {}): boolean {
  const { file } = modelSpec(spec);
  return file === undefined || isSurfaceFile(pathOf(file, folder));
}

/** Models are read at full scale, so this is the wavelength there. */
function fullScaleWavelength({ frequencyHz, scale = 1 }: SurfaceContext): number {
  if (!(frequencyHz > 0 && scale > 0)) throw new InputError('the frequency and the scale must be more than 0');
  return (scale * LIGHT_SPEED) / frequencyHz;
}

/** Each shape's last mesh, which serves every port and ground. */
const meshes = new WeakMap<Shape, { readonly edgeM: number; readonly mesh: SurfaceMesh }>();

function meshOf(shape: Shape, edgeM: number): SurfaceMesh {
  const known = meshes.get(shape);
  if (known?.edgeM === edgeM) return known.mesh;
  const editable = new EditableMesh(shape.mesh);
  remesh(editable, nearestFinder(shape.mesh), edgeM, shape.spacingM);
  const mesh = editable.toMesh();
  meshes.set(shape, { edgeM, mesh });
  return mesh;
}

function meshed(spec: BodyModelSpec, context: SurfaceContext, use: MeshUse): LoadedSurface {
  const { file, car, unit = 1, cellSize } = spec;
  if (![unit, cellSize ?? 1].every((size) => size > 0))
    throw new InputError("a body's unit and cell size must be more than 0");
  if (Boolean(file) === Boolean(car)) throw new InputError('a body needs either a file or a car');
  const wavelengthM = fullScaleWavelength(context);
  const shape = shapeOf({ ...spec, file: file && pathOf(file, context.folder) });
  const { name } = shape;
  const warnings = [...shape.warnings];
  const areaM2 = meshArea(shape.mesh);
  const edgeM = Math.min(cellSize ?? defaultEdge(use, wavelengthM, areaM2), Math.sqrt(areaM2 / FEWEST_CELLS));
  const unknowns = unknownsFor(areaM2, edgeM);
  context.checkSize?.(name, unknowns);
  if (unknowns > MOST_UNKNOWNS)
    throw new InputError(
      `${name} would take ${formatCount(unknowns)} unknowns at edges of ${rounded(edgeM, 3)} m, which no memory holds`,
    );
  if (edgeM > 1.05 * COARSEST_EDGE * wavelengthM) {
    warnings.push({
      code: 'mesh-too-coarse',
      message: `${name}: its mesh is ${rounded(edgeM, 3)} m, or λ/${rounded(wavelengthM / edgeM, 2)}, and too coarse: it can be trusted up to λ/5`,
    });
  }
  const clear = clearOfGround(name, meshOf(shape, edgeM), warnings);
  const mesh = withoutStrays(name, clear, Math.min(STRAY * wavelengthM, 1.5 * edgeM), warnings);
  return { model: { name, mesh, ports: [] }, edgeM, warnings };
}

function scaled({ model, edgeM, warnings }: LoadedSurface, { scale = 1 }: SurfaceContext): LoadedSurface {
  const mesh = mapVertices(model.mesh, (point) => times(point, 1 / scale));
  return { model: { ...model, mesh }, edgeM: edgeM / scale, warnings };
}

/** The bare body, from an STL or OBJ file or generated, meshed for the frequency. */
export function loadSurface(spec: BodySpec, context: SurfaceContext): LoadedSurface {
  return scaled(meshed(modelSpec(spec), context, 'body'), context);
}

/** A body or a generated car with its antennas. The first port is the fed one. */
export function loadSurfaceVehicle(spec: FullWaveSpec, context: SurfaceContext): LoadedSurface {
  const { car, body = car && { car }, antenna, idleAntennas = [] } = spec;
  if (spec.deck || !body || !antenna || (car && spec.body))
    throw new InputError('a full-wave vehicle needs either a deck, or a car and an antenna, or a body and an antenna');
  const given = modelSpec(body);
  const bare = meshed({ ...given, cellSize: spec.cellSize ?? given.cellSize }, context, 'vehicle');
  const mounted = mountAntennas(bare.model.mesh, [antenna, ...idleAntennas], fullScaleWavelength(context), bare.edgeM);
  return scaled({ ...bare, model: { name: bare.model.name, ...mounted } }, context);
}
