import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { LIGHT_SPEED } from '../../core/constants.ts';
import { InputError, within } from '../../core/errors.ts';
import { times } from '../../core/fields/vectors.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { isGzip } from '../../formats/bytes/encoding.ts';
import { FILE_LIMITS, tooLarge } from '../../formats/limits.ts';
import { fileError } from '../../formats/refusal.ts';
import { readText } from '../../formats/text.ts';
import { isBinaryStl, parseStl, type Triangle } from '../bodies/stl.ts';
import { parseDeck } from '../deck/read.ts';
import type { BodyModelSpec, BodySpec, FullWaveSpec } from '../specs.ts';
import { generateCar, mountAntenna } from './car.ts';
import { defaultCellSize, segmentsFor } from './cell-size.ts';
import { checkMemory } from './memory.ts';
import { boxAround, placeModel, scaleModel, type WireModel } from './model.ts';
import { checkExtent, type Prepared, prepareModel } from './prepare.ts';
import { gridSurface, surfaceArea } from './surface-grid.ts';

/** Where a model's files are, and its size. */
export interface ModelOptions {
  /** N for a 1:N model: the model's lengths are divided by it. Default 1. */
  readonly scale?: number;
  /** What its paths are relative to. Default: the working folder. */
  readonly folder?: string;
}

type Context = ModelOptions & { readonly frequencyHz: number };

const pathOf = (file: string, { folder }: ModelOptions): string => (folder ? resolve(folder, file) : file);

/** Models are read at full scale, so this is the wavelength there. */
function fullScaleWavelength({ frequencyHz, scale = 1 }: Context): number {
  if (!(frequencyHz > 0 && scale > 0)) throw new InputError('the frequency and the scale must be more than 0');
  return (scale * LIGHT_SPEED) / frequencyHz;
}

function binaryStl(path: string): Buffer | undefined {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return undefined;
    if (stats.size > FILE_LIMITS.textBytes) throw tooLarge(path, FILE_LIMITS.textBytes, 'the file');
    const stored = readFileSync(path);
    const bytes = isGzip(stored) ? gunzipSync(stored, { maxOutputLength: FILE_LIMITS.textBytes }) : stored;
    return isBinaryStl(bytes, /\.stl(\.gz)?$/i.test(path)) ? bytes : undefined;
  } catch (error) {
    throw fileError(path, 'read', error);
  }
}

function gridded(
  name: string,
  drawn: readonly Triangle[],
  { unit = 1, cellSize }: BodyModelSpec,
  wavelengthM: number,
): WireModel {
  const triangles = drawn.map(([a, b, c]): Triangle => [times(a, unit), times(b, unit), times(c, unit)]);
  const box = boxAround(triangles.flat());
  checkExtent(name, box);
  const area = surfaceArea(triangles);
  if (!(area > 0)) throw new InputError(`${name}: its triangles have no area`);
  const cellM = cellSize ?? defaultCellSize(wavelengthM, area, Math.min(box[1] - box[0], box[3] - box[2]) || Infinity);
  // The two skins of a sheet become one grid, so the count is only refused here if even a quarter is too many.
  const estimate = segmentsFor(area, cellM);
  checkMemory(name, estimate > 1e5 ? estimate : Math.round(estimate / 4));
  return { name, segments: gridSurface(triangles, cellM) };
}

function readBody(path: string, spec: BodyModelSpec, wavelengthM: number): WireModel {
  const content = binaryStl(path) ?? readText(path);
  if (typeof content !== 'string' || /^\s*solid\b/i.test(content)) {
    return gridded(
      path,
      within(path, () => parseStl(content)),
      spec,
      wavelengthM,
    );
  }
  if (spec.cellSize)
    throw new InputError(`${path} is a NEC deck, with a grid of its own: a cell size is for an STL file`);
  return placeModel(parseDeck(content, path, 'shorted'), spec.unit ?? 1);
}

function finish(model: WireModel, context: Context, grounds: readonly Ground[]): Prepared {
  const prepared = prepareModel(model, fullScaleWavelength(context), grounds);
  return { ...prepared, model: scaleModel(prepared.model, context.scale ?? 1) };
}

/** The bare body as wires, ready to be solved over `grounds`. */
export function loadBody(given: BodySpec, context: Context, grounds: readonly Ground[] = []): Prepared {
  const spec = typeof given === 'string' ? { file: given } : given;
  const { file, car, unit = 1, cellSize, offset } = spec;
  if (![unit, cellSize ?? 1].every((size) => size > 0))
    throw new InputError("a body's unit and cell size must be more than 0");
  const wavelengthM = fullScaleWavelength(context);
  if (Boolean(file) === Boolean(car)) throw new InputError('a body needs either a file or a car');
  const model = car
    ? generateCar(car, wavelengthM, cellSize)
    : readBody(pathOf(file ?? '', context), spec, wavelengthM);
  return finish(placeModel(model, 1, offset), context, grounds);
}

/** A vehicle with its antenna as wires, ready to be solved over `grounds`. */
export function loadVehicle(
  { deck, car, antenna, cellSize }: FullWaveSpec,
  context: Context,
  grounds: readonly Ground[] = [],
): Prepared {
  const wavelengthM = fullScaleWavelength(context);
  if (deck && !car) {
    const path = pathOf(deck, context);
    return finish(parseDeck(readText(path), path, 'fed'), context, grounds);
  }
  if (deck || !car || !antenna)
    throw new InputError('a full-wave vehicle needs either a deck, or a car and an antenna');
  return finish(mountAntenna(generateCar(car, wavelengthM, cellSize), antenna, wavelengthM), context, grounds);
}
