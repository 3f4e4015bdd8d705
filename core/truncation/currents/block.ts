// Builds the blocks of a plan. Each is a function of its geometry and its shape alone, to the last bit, whatever was
// built before it and on whichever thread.
import { addEntries, rowsOf } from '../../kernels/entries.ts';
import { factoredEigen } from '../../kernels/factored-eigen.ts';
import { type Stored, withArena } from '../../kernels/linalg.ts';
import type { Operand } from '../../kernels/matrix.ts';
import { addProduct, storedGram } from '../../kernels/multiply.ts';
import { addStaircaseProducts } from '../../kernels/staircase.ts';
import { reflectedFields } from '../floor/reflected-field.ts';
import { applyHalves, helicityBasis, mixHalves, splitByM, storeRows } from '../helicity.ts';
import { probeResponse } from '../probe-response.ts';
import { type Range, wavenumberOf } from '../scan.ts';
import type { Hull } from './hull.ts';
// biome-ignore format: one line
import { classFactor, dualFactor, floorFactor, type Radiator, type Reflected, ringFactor, rowCount, strongestWave } from './hull-waves.ts';
import { type ModeSamples, sampleModes } from './mode-samples.ts';
import type { Modes, Reading, Shape } from './modes.ts';
import { readingOf, sourceTable } from './source-waves.ts';

/** All that the blocks of a plan depend on, as plain data. */
export interface Geometry {
  readonly surface: Hull;
  readonly range: Range;
  readonly order: number;
  /** The lowest ridge, and the weakest currents that are kept: see plan.ts. */
  readonly depthDb: number;
  readonly currentsDb: number;
}

export interface Block extends Modes {
  /** Σ |c|² of each mode; in a large block, the mean over a few neighbours. */
  readonly sizes: Float64Array;
  readonly samples?: ModeSamples;
}

/** Raised whenever a change to the code changes a block, so that stored ones are not taken for it. */
export const BLOCK_VERSION = 2;

/** Single precision rounds the currents' waves at −150 dB, which a plan down to this depth cannot tell. */
const SINGLE_DEPTH_DB = -130;

interface Site extends Radiator {
  readonly reading: Reading;
  /** The θ of the probes. */
  readonly angles: Stored;
}

/** e+ and e− at the probes, for each m in turn. */
function fieldsOf({ arena, reading, angles }: Site, ms: readonly number[], brackets: Stored): Stored {
  const fields = arena.matrix(2 * angles.rows * ms.length, brackets.cols, 'complex');
  for (const [i, part] of splitByM(brackets, ms, reading.order).entries()) {
    withArena(() => {
      const waves = mixHalves(arena, arena.store(reading.toHelicity), part);
      const basis = helicityBasis(arena, ms[i], reading.order, angles);
      applyHalves(arena, basis, waves, rowsOf(fields, 2 * angles.rows * i, 2 * angles.rows));
    });
  }
  return fields;
}

/**
 * The lower triangle of the inner products of those fields, without forming them. With few orders n this is the
 * quicker way, and real brackets halve its largest product. They are spoilt.
 */
function innerProducts({ arena, reading, angles }: Site, ms: readonly number[], brackets: Stored): Stored {
  const products = arena.matrix(brackets.cols, brackets.cols, 'complex');
  return withArena(() => {
    const [toHelicity, fromHelicity] = [arena.store(reading.toHelicity), arena.store(reading.fromHelicity)];
    const returned = arena.matrix(brackets.rows, brackets.cols, 'complex');
    const sums = splitByM(returned, ms, reading.order);
    for (const [i, part] of splitByM(brackets, ms, reading.order).entries()) {
      withArena(() => {
        const basis = helicityBasis(arena, ms[i], reading.order, angles);
        const overlaps = basis.map((half) => storedGram(arena, half, 'columns'));
        applyHalves(arena, overlaps, mixHalves(arena, toHelicity, part), sums[i]);
        mixHalves(arena, fromHelicity, sums[i], sums[i]);
      });
    }
    if (ms.length === 1) return addProduct(arena, brackets, returned, { a: 'adjoint' }, products, true);
    addStaircaseProducts(arena, brackets, returned, products);
    return products;
  });
}

function blockOf(site: Site, shape: Shape, depthDb: number, currents: Operand, reflection?: Stored): Block {
  const { arena, reading, angles } = site;
  const brackets = arena.store(currents);
  const direct = reflection || brackets.rows > 2 * angles.rows * shape.ms.length;
  const fields = direct ? fieldsOf(site, shape.ms, brackets) : undefined;
  if (fields && reflection) addEntries(arena, reflection, fields);
  const products = fields ? storedGram(arena, fields, 'columns') : innerProducts(site, shape.ms, brackets);
  const { values, vectors } = factoredEigen(products, Math.min(1e-15, 10 ** ((depthDb - 20) / 10)));
  const modes = { ...shape, strengths: values, currents, vectors, fields: fields && reflection && arena.fetch(fields) };
  return { ...modes, ...sampleModes(reading, modes) };
}

/** Builds some blocks; undefined stands for one in whose orders the hull radiates next to nothing. */
export type BlockBuilder = (shapes: readonly Shape[]) => (Block | undefined)[];

/** Over a floor it must be asked for m falling. */
export function blockBuilder({ surface, range, order, depthDb, currentsDb }: Geometry): BlockBuilder {
  const response = probeResponse(range, order);
  const reading = readingOf(response, order);
  const table = sourceTable(surface, wavenumberOf(range), order, response);
  const negligible = strongestWave(table) * 10 ** (currentsDb / 10);
  const reflected = range.floor && reflectedFields(table, range, range.floor, order);

  const overFloor = (site: Site, shape: Shape, floor: Reflected): Block | undefined => {
    const factor = site.arena.keeping(() => floorFactor(site, shape.ms[0], shape.classes[0], floor));
    if (factor.cols === 0) return undefined;
    const rows = rowCount(shape.ms, order);
    const currents = site.arena.fetch(rowsOf(factor, 0, rows));
    return blockOf(site, shape, depthDb, currents, rowsOf(factor, rows, factor.rows - rows));
  };
  const inFreeSpace = (site: Site, shape: Shape, factor: Stored): Block | undefined => {
    if (factor.cols === 0) return undefined;
    const currents = depthDb < SINGLE_DEPTH_DB ? site.arena.fetch(factor) : site.arena.fetchSingle(factor);
    return blockOf(site, shape, depthDb, currents);
  };
  return (shapes) =>
    withArena((arena) => {
      const site = { arena, table, negligible, reading, angles: storeRows(arena, range.thetaDeg) };
      const factors = new Map<number, Stored>();
      return shapes.map((shape) => {
        const { ms, classes } = shape;
        if (reflected) return withArena(() => overFloor(site, shape, reflected));
        if (classes.length > 1) {
          // biome-ignore format: one line
          return withArena(() => inFreeSpace(site, shape, arena.keeping(() => ringFactor(site, ms[0]))));
        }
        const factor = factors.get(ms[0]) ?? arena.keeping(() => classFactor(site, ms));
        factors.set(ms[0], factor);
        return withArena(() => inFreeSpace(site, shape, classes[0] === 1 ? factor : dualFactor(site, ms, factor)));
      });
    });
}
