import { type Arena as ArenaOf, arenaOf, type Stored, type WithArena } from './arena.ts';

export type { Stored };

type KernelName =
  | 'addProduct'
  | 'mirrorLower'
  | 'spreadColumns'
  | 'gatherColumns'
  | 'addRowProducts'
  | 'addColumnProducts'
  | 'tridiagonalise'
  | 'diagonalise'
  | 'sortValues'
  | 'reflectReal'
  | 'reflectComplex'
  | 'gatherVectors'
  | 'packReflectors'
  | 'applyReflectors'
  | 'realForm'
  | 'factorPivoted'
  | 'unpivot'
  | 'rowPowers'
  | 'columnPowers'
  | 'faintLead'
  | 'scaleRows'
  | 'combineEntries'
  | 'peakPower'
  | 'multiplyAddLoop'
  | 'angularFunctions'
  | 'sumAndDifference'
  | 'observe'
  | 'addWaves'
  | 'mixHalves'
  | 'weighSources'
  | 'sourceWaves'
  | 'addModePatterns';

/** What assembly/linalg exports; the arguments are described there. */
export interface LinalgKernels extends Readonly<Record<KernelName, (...numbers: number[]) => number>> {
  readonly memory: WebAssembly.Memory;
  readonly PACKING_DOUBLES: WebAssembly.Global;
  readonly ROTATION_SWEEPS: WebAssembly.Global;
}

export type Arena = ArenaOf<LinalgKernels>;

export const withArena: WithArena<LinalgKernels> = arenaOf('linalg', {
  bytes: 2 ** 32,
  error: () => new RangeError('the matrices need more than the 4 GB that WebAssembly can address'),
});

/** The size of a square matrix. */
export function sideOf({ rows, cols }: Stored): number {
  if (rows !== cols) throw new RangeError(`the matrix must be square, not ${rows}×${cols}`);
  return rows;
}
