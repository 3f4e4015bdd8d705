import { DEG } from '../constants.ts';
import { InputError } from '../errors.ts';
import { ANGLE_TOLERANCE_DEG, type Grid, sampleCount } from '../fields/grid.ts';
import type { Address } from '../kernels/arena.ts';
import { type HarmonicsArena, SAMPLE_BYTES, withHarmonics } from '../kernels/harmonics.ts';
import { type Fourier, loadFourier } from './fourier.ts';
import { phasors } from './fourier-plan.ts';
import { cachedPlan } from './plans.ts';
import { lineOf, putSpectrum, reserveSpectrum, type Spectrum, viewSpectrum } from './spectrum.ts';

/** Rows pass between a field and the arena in batches of about this size, which stay in the processor's cache. */
const BATCH_BYTES = 2 ** 16;

function isEvenCircle(phiDeg: readonly number[]): boolean {
  const stepDeg = 360 / phiDeg.length;
  return phiDeg.length > 0 && phiDeg.every((phi, i) => Math.abs(phi - phiDeg[0] - i * stepDeg) <= ANGLE_TOLERANCE_DEG);
}

interface Circle {
  readonly fourier: Fourier;
  readonly cells: Address;
  readonly columnSlots: Address;
  /** For each m: the slot of the harmonic that it is or aliases to, and exp(jm·φ) at the first column. */
  readonly orderSlots: Address;
  readonly phases: Address;
  readonly batch: Address;
  readonly batchRows: number;
}

function loadCircle(
  arena: HarmonicsArena,
  phiDeg: readonly number[],
  maxM: number,
  goal: 'spectrum' | 'values',
): Circle {
  const columns = phiDeg.length;
  const fourier = loadFourier(arena, columns);
  const { inputSlots, outputSlots } = fourier;
  // The same FFT sums exp(+jmφ) if m goes in as −m.
  const [columnSlots, slots, sign] = goal === 'spectrum' ? [inputSlots, outputSlots, 1] : [outputSlots, inputSlots, -1];
  const { orderSlots, phases } = cachedPlan(`circle ${goal} ${columns} ${phiDeg[0]} ${maxM}`, () => ({
    orderSlots: new Int32Array(2 * maxM + 1).map((_, i) => slots.at((sign * (i - maxM)) % columns) ?? 0),
    phases: phasors(2 * maxM + 1, (i) => (((i - maxM) * phiDeg[0]) % 360) / 360),
  }));
  const batchRows = Math.ceil(BATCH_BYTES / (SAMPLE_BYTES * columns));
  return {
    fourier,
    cells: fourier.reserveCells(),
    columnSlots: arena.copyIn(columnSlots),
    orderSlots: arena.copyIn(orderSlots),
    phases: arena.copyIn(phases),
    batch: arena.reserveBytes(SAMPLE_BYTES * columns * batchRows),
    batchRows,
  };
}

function circleToSpectrum(
  arena: HarmonicsArena,
  values: Float64Array,
  grid: Grid,
  spectrum: Spectrum,
  scale: number,
): void {
  const [rows, columns] = [grid.thetaDeg.length, grid.phiDeg.length];
  const { address, maxM, lineBytes } = spectrum;
  const { fourier, cells, columnSlots, orderSlots, phases, batch, batchRows } = loadCircle(
    arena,
    grid.phiDeg,
    maxM,
    'spectrum',
  );
  const { toCells, fromCellsScaled } = arena.kernels;
  for (let first = 0; first < rows; first += batchRows) {
    const end = Math.min(rows, first + batchRows);
    arena.doubles.set(values.subarray(4 * columns * first, 4 * columns * end), batch / 8);
    for (let row = first; row < end; row++) {
      toCells(columns, batch + SAMPLE_BYTES * columns * (row - first), cells, columnSlots);
      fourier.run(cells);
      fromCellsScaled(2 * maxM + 1, address + SAMPLE_BYTES * row, lineBytes, cells, orderSlots, phases, scale);
    }
  }
}

function spectrumToCircle(arena: HarmonicsArena, spectrum: Spectrum, grid: Grid, values: Float64Array): void {
  const [rows, columns] = [grid.thetaDeg.length, grid.phiDeg.length];
  const { address, maxM, lineBytes } = spectrum;
  const { fourier, cells, columnSlots, orderSlots, phases, batch, batchRows } = loadCircle(
    arena,
    grid.phiDeg,
    maxM,
    'values',
  );
  const { addToCells, fromCells } = arena.kernels;
  for (let first = 0; first < rows; first += batchRows) {
    const end = Math.min(rows, first + batchRows);
    for (let row = first; row < end; row++) {
      arena.clear(cells, SAMPLE_BYTES * columns);
      addToCells(2 * maxM + 1, address + SAMPLE_BYTES * row, lineBytes, cells, orderSlots, phases);
      fourier.run(cells);
      fromCells(columns, batch + SAMPLE_BYTES * columns * (row - first), cells, columnSlots);
    }
    values.set(arena.view(batch, SAMPLE_BYTES * columns * (end - first)), 4 * columns * first);
  }
}

function columnsToSpectrum(
  arena: HarmonicsArena,
  values: Float64Array,
  grid: Grid,
  spectrum: Spectrum,
  scale: number,
): void {
  const [rows, columns] = [grid.thetaDeg.length, grid.phiDeg.length];
  const address = arena.reserveBytes(SAMPLE_BYTES * rows);
  const meridian = arena.view(address, SAMPLE_BYTES * rows);
  viewSpectrum(arena, spectrum).fill(0);
  for (const [column, phiDeg] of grid.phiDeg.entries()) {
    for (let at = 0; at < 4 * rows; at++) meridian[at] = scale * values[4 * ((at >> 2) * columns + column) + (at & 3)];
    for (let m = -spectrum.maxM; m <= spectrum.maxM; m++) {
      const angle = ((m * phiDeg) % 360) * DEG;
      arena.kernels.addScaled(rows, address, lineOf(spectrum, m), Math.cos(angle), -Math.sin(angle));
    }
  }
}

function spectrumToColumns(arena: HarmonicsArena, spectrum: Spectrum, grid: Grid, values: Float64Array): void {
  const [rows, columns] = [grid.thetaDeg.length, grid.phiDeg.length];
  const address = arena.reserveBytes(SAMPLE_BYTES * rows);
  const meridian = arena.view(address, SAMPLE_BYTES * rows);
  for (const [column, phiDeg] of grid.phiDeg.entries()) {
    meridian.fill(0);
    for (let m = -spectrum.maxM; m <= spectrum.maxM; m++) {
      const angle = ((m * phiDeg) % 360) * DEG;
      arena.kernels.addScaled(rows, lineOf(spectrum, m), address, Math.cos(angle), Math.sin(angle));
    }
    for (let at = 0; at < 4 * rows; at++) values[4 * ((at >> 2) * columns + column) + (at & 3)] = meridian[at];
  }
}

/** `scale`·Σ values·exp(−jmφ) over each row: by FFT if φ goes all round in even steps, else by direct sums. */
export function sumOverAzimuth(
  arena: HarmonicsArena,
  values: Float64Array,
  grid: Grid,
  maxM: number,
  scale: number,
): Spectrum {
  if (values.length !== 4 * sampleCount(grid)) {
    throw new InputError(
      `a field of ${sampleCount(grid)} samples needs 4 numbers for each, not ${values.length} in all`,
    );
  }
  const spectrum = reserveSpectrum(arena, grid.thetaDeg.length, maxM);
  (isEvenCircle(grid.phiDeg) ? circleToSpectrum : columnsToSpectrum)(arena, values, grid, spectrum, scale);
  return spectrum;
}

/** Σ spectrum·exp(jmφ) over m, as a field's values. The spectrum may have further rows after the grid's. */
export function sumOverOrders(arena: HarmonicsArena, spectrum: Spectrum, grid: Grid): Float64Array {
  const values = new Float64Array(4 * sampleCount(grid));
  (isEvenCircle(grid.phiDeg) ? spectrumToCircle : spectrumToColumns)(arena, spectrum, grid, values);
  return values;
}

/** The Fourier series in φ of each row of a full-circle grid, as [m + maxM][row][4]. */
export function azimuthalSpectrum(values: Float64Array, grid: Grid, maxM: number): Float64Array {
  return withHarmonics((arena) =>
    viewSpectrum(arena, sumOverAzimuth(arena, values, grid, maxM, 1 / grid.phiDeg.length)).slice(),
  );
}

/** Σ spectrum·exp(jmφ) on any φ axis. */
export function fromAzimuthalSpectrum(spectrum: Float64Array, grid: Grid, maxM: number): Float64Array {
  return withHarmonics((arena) => sumOverOrders(arena, putSpectrum(arena, spectrum, grid.thetaDeg.length, maxM), grid));
}
