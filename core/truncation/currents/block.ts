// The singular system of the map from the hull's currents to the probes. The currents themselves are never formed:
// a pivoted Cholesky factor of their waves' covariance has the same span and norm, and far fewer columns.
import { storedCholesky } from '../../kernels/cholesky.ts';
import { storedEigen } from '../../kernels/eigen.ts';
import { addEntries, columnPowers, rowPowers, rowsOf } from '../../kernels/entries.ts';
import { type Arena, type Stored, withArena } from '../../kernels/linalg.ts';
import type { Matrix } from '../../kernels/matrix.ts';
import { addProduct, storedGram } from '../../kernels/multiply.ts';
import { orderCount } from '../../waves/angular.ts';
import { applyHalves, type Basis, helicityBasis, type MirrorClass, mixHalves, splitByM } from '../helicity.ts';
import { type SourceTable, sourceWaves } from './source-waves.ts';

/** A part of the fit that symmetry sets apart: one m of a cylinder, or every other m of one class of a box. */
export interface Block {
  readonly ms: readonly number[];
  /** The classes that share this block's operator. */
  readonly classes: readonly MirrorClass[];
  /** The squared singular value of each mode. */
  readonly strengths: Float64Array;
  /** One column a mode: its c+ and c− as the probe reads them, for each m in turn. */
  readonly waves: Matrix;
  /** Σ |c|² of each mode. */
  readonly sizes: Float64Array;
  /** Over a floor: each mode's e+ and e− at the probes, reflection included. */
  readonly fields?: Matrix;
}

/** What the blocks of one plan share. */
export interface Site {
  readonly arena: Arena;
  readonly table: SourceTable;
  /** The θ of the probes. */
  readonly angles: Stored;
  /** Gets the basis of each m that has a block. */
  readonly bases: Map<number, Basis<Matrix>>;
  /** Currents whose waves have less power than this are left out. */
  readonly negligible: number;
  /** Over a floor: the reflected e+ and e− of each source, for one m. */
  readonly reflected?: (m: number, weights: Float64Array) => Matrix;
}

const rowCount = (ms: readonly number[], order: number): number =>
  ms.reduce((rows, m) => rows + 2 * orderCount(m, order), 0);

const largestRowPower = (matrix: Stored): number => rowPowers(matrix).reduce((most, power) => Math.max(most, power));

/** The power of the hull's strongest wave with m = 1, which sets the scale of a plan. */
export function strongestWave(table: SourceTable): number {
  return withArena((arena) => {
    const waves = arena.matrix(rowCount([1], table.order), table.sources.length, 'real');
    sourceWaves(table, 1, 1, waves);
    return largestRowPower(waves);
  });
}

/** The factor: the brackets of each m, and under them any reflected fields. It has no columns if all are negligible. */
function currentsOf(site: Site, ms: readonly number[], mirrorClass: MirrorClass): Stored {
  const { arena, table, angles, negligible, reflected } = site;
  const rows = rowCount(ms, table.order);
  const sources = reflected
    ? arena.matrix(rows + 2 * angles.rows, table.sources.length, 'complex')
    : arena.matrix(rows, table.sources.length, 'real');
  const weights = splitByM(sources, ms, table.order).map((part, i) => sourceWaves(table, ms[i], mirrorClass, part));
  const largest = largestRowPower(rowsOf(sources, 0, rows));
  if (largest <= negligible) return arena.matrix(rows, 0, 'real');
  if (reflected) addEntries(arena, arena.store(reflected(ms[0], weights[0])), rowsOf(sources, rows, 2 * angles.rows));
  return storedCholesky(arena, storedGram(arena, sources, 'rows'), Math.max(4e-16, negligible / largest)).factor;
}

function basisOf({ arena, table, angles, bases }: Site, m: number): Basis<Stored> {
  const basis = helicityBasis(arena, m, table.order, angles);
  if (!bases.has(m)) bases.set(m, [arena.fetch(basis[0]), arena.fetch(basis[1])]);
  return basis;
}

/** e+ and e− at the probes, for each m in turn. */
function fieldsOf(site: Site, ms: readonly number[], brackets: Stored): Stored {
  const { arena, table, angles } = site;
  const fields = arena.matrix(2 * angles.rows * ms.length, brackets.cols, 'complex');
  for (const [i, part] of splitByM(brackets, ms, table.order).entries()) {
    const sum = rowsOf(fields, 2 * angles.rows * i, 2 * angles.rows);
    withArena(() => applyHalves(arena, basisOf(site, ms[i]), mixHalves(arena, table.toHelicity, part), sum));
  }
  return fields;
}

/**
 * The lower triangle of the inner products of those fields, without forming them. With fewer orders than probes this
 * is the quicker way, and real brackets halve its largest product.
 */
function innerProducts(site: Site, ms: readonly number[], brackets: Stored): Stored {
  const { arena, table } = site;
  const products = arena.matrix(brackets.cols, brackets.cols, 'complex');
  return withArena(() => {
    const returned = arena.matrix(brackets.rows, brackets.cols, 'complex');
    const sums = splitByM(returned, ms, table.order);
    for (const [i, part] of splitByM(brackets, ms, table.order).entries()) {
      withArena(() => {
        const overlaps = basisOf(site, ms[i]).map((half) => storedGram(arena, half, 'columns'));
        applyHalves(arena, overlaps, mixHalves(arena, table.toHelicity, part), sums[i]);
        mixHalves(arena, table.fromHelicity, sums[i], sums[i]);
      });
    }
    return addProduct(arena, brackets, returned, { a: 'adjoint' }, products, true);
  });
}

/** Undefined if the hull radiates next to nothing in those orders. */
export function buildBlock(site: Site, ms: readonly number[], classes: readonly MirrorClass[]): Block | undefined {
  const { table, angles, reflected } = site;
  return withArena((arena) => {
    const currents = arena.keeping(() => currentsOf(site, ms, classes[0]));
    if (currents.cols === 0) return undefined;
    const brackets = rowsOf(currents, 0, rowCount(ms, table.order));
    const fields = reflected || brackets.rows > 2 * angles.rows * ms.length ? fieldsOf(site, ms, brackets) : undefined;
    if (fields && reflected) addEntries(arena, rowsOf(currents, brackets.rows, fields.rows), fields);
    const products = fields ? storedGram(arena, fields, 'columns') : innerProducts(site, ms, brackets);
    const { values, vectors } = storedEigen(arena, products);
    const waves = addProduct(arena, brackets, vectors);
    for (const part of splitByM(waves, ms, table.order)) mixHalves(arena, table.toHelicity, part, part);
    return {
      ms,
      classes,
      strengths: values.map((value) => Math.max(0, value)),
      waves: arena.fetch(waves),
      sizes: columnPowers(waves),
      fields: fields && reflected && arena.fetch(addProduct(arena, fields, vectors)),
    };
  });
}
