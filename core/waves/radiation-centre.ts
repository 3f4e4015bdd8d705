// A source at r has the phase k·r·r̂, so the slope of a pattern's phase along a tangent t is k·r·t. The centre is the
// r that explains those slopes best, each weighted by the power in its direction.
import { DEG, wavenumber } from '../constants.ts';
import type { Vector3 } from '../fields/box.ts';
import type { SphericalWaves } from './expansion.ts';
import { synthesize } from './synthesis.ts';

const STEP_DEG = 7.5;
/** Slopes are taken over this angle, in which no order that a fit can have turns by much. */
const NUDGE_DEG = 0.01;

const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Vector3, b: Vector3): Vector3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Im(conj(a[i])·b[j]) of the complex numbers that start there. */
const turn = (a: Float64Array, i: number, b: Float64Array, j: number): number => a[i] * b[j + 1] - a[i + 1] * b[j];

/** Where the power that leaves between the zenith and `thetaMaxDeg` seems to come from, in metres. */
export function radiationCentre(waves: SphericalWaves, frequencyHz: number, thetaMaxDeg = 105): Vector3 {
  const rows = Array.from({ length: Math.round(thetaMaxDeg / STEP_DEG) }, (_, row) => (row + 0.5) * STEP_DEG);
  const phiDeg = Array.from({ length: 360 / STEP_DEG }, (_, column) => column * STEP_DEG);
  const here = synthesize(waves, { thetaDeg: rows.flatMap((theta) => [theta, theta + NUDGE_DEG]), phiDeg });
  const beside = synthesize(waves, { thetaDeg: rows, phiDeg: phiDeg.map((phi) => phi + NUDGE_DEG) });
  const normal: [number, number, number][] = [0, 1, 2].map(() => [0, 0, 0]);
  const right: [number, number, number] = [0, 0, 0];
  const add = (tangent: Vector3, power: number, slope: number): void => {
    for (let i = 0; i < 3; i++) {
      right[i] += tangent[i] * slope;
      for (let j = 0; j < 3; j++) normal[i][j] += tangent[i] * tangent[j] * power;
    }
  };
  const nudge = NUDGE_DEG * DEG;
  for (const [row, theta] of rows.entries()) {
    const [sin, cos] = [Math.sin(theta * DEG), Math.cos(theta * DEG)];
    for (const [column, phi] of phiDeg.entries()) {
      const [x, y] = [Math.cos(phi * DEG), Math.sin(phi * DEG)];
      const at = 4 * (2 * row * phiDeg.length + column);
      const [below, next] = [at + 4 * phiDeg.length, 4 * (row * phiDeg.length + column)];
      const power = sin * (here[at] ** 2 + here[at + 1] ** 2 + here[at + 2] ** 2 + here[at + 3] ** 2);
      const alongTheta = (turn(here, at, here, below) + turn(here, at + 2, here, below + 2)) / nudge;
      const alongPhi = (turn(here, at, beside, next) + turn(here, at + 2, beside, next + 2)) / nudge;
      add([cos * x, cos * y, -sin], power, sin * alongTheta);
      // The unit vectors themselves turn with φ, which a circular polarisation would show as a slope.
      add([-y, x, 0], power, alongPhi - 2 * cos * turn(here, at, here, at + 2));
    }
  }
  const [a, b, c] = normal;
  const scale = wavenumber(frequencyHz) * dot(a, cross(b, c));
  const solved = (adjugate: Vector3): number => (scale > 0 ? dot(adjugate, right) / scale : 0);
  return [solved(cross(b, c)), solved(cross(c, a)), solved(cross(a, b))];
}
