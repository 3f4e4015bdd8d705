import { InputError } from '../errors.ts';
import { checkLimit, WORK_LIMITS } from '../limits.ts';

/** The directions of a field: every θ with every φ. Neither axis need be evenly spaced or complete. */
export interface Grid {
  /** Ascending, within 0–180°. */
  readonly thetaDeg: readonly number[];
  /** Ascending, from 0 up to but not including 360°. */
  readonly phiDeg: readonly number[];
}

/** Two angles this close are the same angle. */
export const ANGLE_TOLERANCE_DEG = 1e-6;

/** A grid from the zenith down to the last whole step within `thetaMaxDeg`, all round in φ. */
export function regularGrid(stepDeg: number, thetaMaxDeg = 180, phiStepDeg = stepDeg): Grid {
  if (!(stepDeg > 0 && phiStepDeg > 0)) throw new InputError('the angular step must be more than 0°');
  if (!(thetaMaxDeg >= 0 && thetaMaxDeg <= 180)) throw new InputError(`θ must end within 0–180°, not ${thetaMaxDeg}°`);
  const columns = Math.round(360 / phiStepDeg);
  if (Math.abs(columns * phiStepDeg - 360) > 1e-3) {
    throw new InputError(`a step of ${phiStepDeg}° does not divide the 360° of φ evenly`);
  }
  const step = stepDeg === phiStepDeg ? 360 / columns : stepDeg;
  const rows = Math.floor((thetaMaxDeg + ANGLE_TOLERANCE_DEG) / step) + 1;
  checkLimit(`a step of ${stepDeg}° makes`, rows * columns, WORK_LIMITS.directions, 'directions');
  const tidy = (angle: number): number => (Number.isInteger(angle) ? angle : Number(angle.toPrecision(14)));
  return {
    thetaDeg: Array.from({ length: rows }, (_, row) => Math.min(180, tidy(row * step))),
    phiDeg: Array.from({ length: columns }, (_, column) => tidy((column * 360) / columns)),
  };
}

export function sampleCount(grid: Grid): number {
  return grid.thetaDeg.length * grid.phiDeg.length;
}

/** The spacing of an evenly spaced axis of two or more angles; otherwise undefined. */
export function uniformStep(axisDeg: readonly number[]): number | undefined {
  if (axisDeg.length < 2) return undefined;
  const step = (axisDeg[axisDeg.length - 1] - axisDeg[0]) / (axisDeg.length - 1);
  return axisDeg.every((angle, i) => Math.abs(angle - axisDeg[0] - i * step) <= ANGLE_TOLERANCE_DEG) ? step : undefined;
}

/** Whether φ goes all round in even steps. It need not start at 0. */
export function isFullCircle(grid: Grid): boolean {
  const step = uniformStep(grid.phiDeg);
  return step !== undefined && Math.abs(step - 360 / grid.phiDeg.length) <= ANGLE_TOLERANCE_DEG;
}

/** Whether φ goes all round and θ runs from pole to pole in even steps. */
export function isFullSphere(grid: Grid): boolean {
  const step = uniformStep(grid.thetaDeg);
  const rows = grid.thetaDeg.length;
  return isFullCircle(grid) && step !== undefined && Math.abs(step - 180 / (rows - 1)) <= ANGLE_TOLERANCE_DEG;
}

/** Where an angle stands on an ascending axis, or −1. */
export function indexOfAngle(axisDeg: readonly number[], angleDeg: number): number {
  let [low, high] = [0, axisDeg.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (axisDeg[middle] < angleDeg - ANGLE_TOLERANCE_DEG) low = middle + 1;
    else high = middle;
  }
  return Math.abs(axisDeg[low] - angleDeg) <= ANGLE_TOLERANCE_DEG ? low : -1;
}

/** The rows with θ from `fromDeg` to `toDeg`, both ends included. */
export function rowsWithin(grid: Grid, fromDeg: number, toDeg: number): number[] {
  return grid.thetaDeg.flatMap((theta, row) =>
    theta >= fromDeg - ANGLE_TOLERANCE_DEG && theta <= toDeg + ANGLE_TOLERANCE_DEG ? [row] : [],
  );
}
