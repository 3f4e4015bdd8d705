import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Warning } from '../../core/errors.ts';
import type { Box } from '../../core/fields/box.ts';
import { norm } from '../../core/fields/vectors.ts';
import { isSurface, loadSurface, modelSpec } from '../bodies/load.ts';
import { meshBox } from '../bodies/mesh.ts';
import type { SurfaceMesh } from '../bodies/surface.ts';
import { loadDeck } from '../deck/load.ts';
import type { SolverOptions } from '../nec2c/run.ts';
import type { BodySpec } from '../specs.ts';
import { checkUnknowns } from '../surface/limits.ts';
import { checkSolver, type WireBody, wireBody } from '../wires/ask.ts';
import { modelBox, placeModel, type WireModel } from '../wires/model.ts';
import type { SolvedBody } from './body.ts';
import { pointsOf } from './elements.ts';
import { sheetBody } from './sheet-body.ts';

export interface BodyContext {
  readonly frequencyHz: number;
  /** N for a 1:N model: the model's lengths are divided by it. Default 1. */
  readonly scale?: number;
  /** What its paths are relative to. Default: the working folder. */
  readonly folder?: string;
}

export interface LoadedBody {
  /** The same for the same file, settings and frequency. */
  readonly key: string;
  readonly name: string;
  /** With the wheels at z = 0. */
  readonly box: Box;
  /** Absent for wires. */
  readonly mesh?: SurfaceMesh;
  readonly warnings: readonly Warning[];
  /** Refuses a body that cannot be solved. */
  solvedBy(solver?: SolverOptions): SolvedBody;
}

function wiresOf(model: WireModel, frequencyHz: number, solver?: SolverOptions): SolvedBody {
  checkSolver(solver);
  const standing = wireBody(model, frequencyHz, solver);
  const points = pointsOf(standing.wires.map(({ centre }) => centre));
  const cells = Float64Array.from(standing.wires, ({ span }) => norm(span));
  const raised = (liftM: number): WireBody => wireBody(placeModel(model, 1, [0, 0, liftM]), frequencyHz, solver);
  return {
    points,
    cells,
    gaps: points,
    widths: cells,
    terms: { points: Uint32Array.from(cells, (_, i) => i), moments: pointsOf(standing.wires.map(({ span }) => span)) },
    solve: (voltages, ground, liftM) => (liftM ? raised(liftM) : standing).solve(voltages, ground),
  };
}

function load(body: BodySpec, context: BodyContext, key: string): LoadedBody {
  const { frequencyHz, folder = '' } = context;
  if (isSurface(body, context)) {
    const checkSize = (name: string, unknowns: number): void => checkUnknowns(name, unknowns, frequencyHz);
    const { model, warnings } = loadSurface(body, { ...context, checkSize });
    const { name, mesh } = model;
    return {
      key,
      name,
      mesh,
      box: meshBox(mesh),
      warnings,
      solvedBy: (solver) => sheetBody(model, frequencyHz, solver),
    };
  }
  const spec = modelSpec(body);
  const file = spec.file ?? '';
  const { model, warnings } = loadDeck(folder ? resolve(folder, file) : file, 'shorted', { ...spec, ...context });
  return {
    key,
    name: model.name,
    box: modelBox(model),
    warnings,
    solvedBy: (solver) => wiresOf(model, frequencyHz, solver),
  };
}

/** What tells that a file has changed. One that cannot be read is left to its reader. */
function stampOf(file: string, folder = ''): unknown {
  try {
    const { size, ino, mtimeMs, ctimeMs } = statSync(resolve(folder, file));
    return [resolve(folder, file), size, ino, mtimeMs, ctimeMs];
  } catch {
    return Math.random();
  }
}

let last: LoadedBody | undefined;

/** The bare body, meshed for the frequency. The last one is kept, for the next port or ground. */
export function loadBody(body: BodySpec, { frequencyHz, scale, folder }: BodyContext): LoadedBody {
  const { antenna: _, ...spec } = modelSpec(body);
  const key = JSON.stringify([spec, frequencyHz, scale ?? 1, spec.file && stampOf(spec.file, folder)]);
  if (last?.key !== key) last = load(spec, { frequencyHz, scale, folder }, key);
  return last;
}
