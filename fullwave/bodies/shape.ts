import { statSync } from 'node:fs';
import { InputError, type Warning } from '../../core/errors.ts';
import { plus } from '../../core/fields/vectors.ts';
import type { BodyModelSpec } from '../specs.ts';
import { generateCar } from './car.ts';
import { withoutParts } from './files/parts.ts';
import { readDrawing } from './files/read.ts';
import { mapVertices } from './mesh.ts';
import { weld } from './meshing/weld.ts';
import { placeDrawing } from './placement.ts';
import { lossWarnings, withoutOutliers } from './repair/pieces.ts';
import { type Repaired, repair } from './repair/repair.ts';

/** A body in its place and in good repair, at full scale. It serves every frequency. */
export interface Shape extends Repaired {
  readonly name: string;
  readonly warnings: readonly Warning[];
}

let last: { readonly key: string; readonly shape: Shape } | undefined;

function versionOf(path: string): unknown {
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return [ino, size, mtimeNs, ctimeNs].join();
  } catch {
    return undefined;
  }
}

function make(spec: BodyModelSpec): Shape {
  const { file: name = 'the generated car', car, offset = [0, 0, 0], skip = [] } = spec;
  const warnings: Warning[] = [];
  if (car) return { name, mesh: mapVertices(generateCar(car), (point) => plus(point, offset)), warnings };
  const drawn = withoutParts(name, readDrawing(name, warnings), skip, warnings);
  const placed = weld(placeDrawing(name, withoutOutliers(name, drawn, warnings), spec, warnings));
  const repaired = repair(name, placed);
  if (repaired.mesh.triangles.length === 0) throw new InputError(`${name}: none of its parts is wide enough to mesh`);
  if (repaired.spacingM) warnings.push(...lossWarnings(name, placed, repaired.mesh, repaired.spacingM));
  return { name, ...repaired, warnings };
}

/** The last one is kept for as long as its file is unchanged. */
export function shapeOf(spec: BodyModelSpec): Shape {
  const key = JSON.stringify([{ ...spec, cellSize: 0, antenna: 0 }, spec.file && versionOf(spec.file)]);
  if (last?.key !== key) last = { key, shape: make(spec) };
  return last.shape;
}
