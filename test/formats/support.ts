import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { regularGrid } from '../../core/fields/grid.ts';
import { readFields } from '../../formats/read.ts';

export const RAD = Math.PI / 180;

/**
 * The far field of two short dipoles, with no symmetry to hide a slip, as Re Eθ, Im Eθ, Re Eφ, Im Eφ. A negative θ goes
 * into the formulas as it is, which is the continuous rule.
 */
export function antenna(thetaDeg, phiDeg, size = 1) {
  const [st, ct, sp, cp] = [thetaDeg, phiDeg].flatMap((deg) => [Math.sin(deg * RAD), Math.cos(deg * RAD)]);
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const dipoles = [
    { moment: [1, 0.3, 0.5], at: [0.3, -0.2, 0.1], phase: 0.4 },
    { moment: [-0.2, 0.7, 0.4], at: [-0.1, 0.25, -0.3], phase: 1.7 },
  ];
  return [
    [ct * cp, ct * sp, -st],
    [-sp, cp, 0],
  ].flatMap((unit) =>
    [Math.cos, Math.sin].map((part) =>
      dipoles.reduce(
        (sum, { moment, at, phase }) => sum + dot(moment, unit) * part(phase + size * dot(at, [st * cp, st * sp, ct])),
        0,
      ),
    ),
  );
}

/** The same under the folded rule, with the row θ = 0 on the negative side. */
export const foldedAntenna = (theta, phi) => (theta > 0 ? antenna(theta, phi) : antenna(-theta, phi + 180));

export function fieldOf(pattern, grid = regularGrid(15), extra = {}) {
  const values = Float64Array.from(grid.thetaDeg.flatMap((theta) => grid.phiDeg.flatMap((phi) => pattern(theta, phi))));
  return { kind: 'far-field', frequencyHz: 6e8, grid, values, ...extra };
}

export function range(from, to, step) {
  return Array.from({ length: Math.round((to - from) / step) + 1 }, (_, i) => from + i * step);
}

/** The largest difference of two lists of numbers, over the largest number in the first. */
export function mismatch(expected, actual, scale = 1) {
  if (expected.length !== actual.length) return Infinity;
  const peak = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return expected.reduce((most, value, i) => Math.max(most, Math.abs(value - actual[i] / scale)), 0) / peak;
}

/** How far a field is from a pattern, on the field's own grid. */
export const missOf = (field, pattern = antenna, scale = 1) =>
  mismatch(fieldOf(pattern, field.grid).values, field.values, scale);

export function ludwig3([tr, ti, pr, pi], phiDeg) {
  const [c, s] = [Math.cos(phiDeg * RAD), Math.sin(phiDeg * RAD)];
  return [tr * c - pr * s, ti * c - pi * s, tr * s + pr * c, ti * s + pi * c];
}

/** Right, then left. */
export const circular = ([ar, ai, br, bi]) => [ar - bi, ai + br, ar + bi, ai - br].map((part) => part / Math.SQRT2);

/** Magnitude and phase in degrees of each of the two components. */
export const polar = ([a, b, c, d]) => [
  Math.hypot(a, b),
  Math.atan2(b, a) / RAD,
  Math.hypot(c, d),
  Math.atan2(d, c) / RAD,
];

export const decibels = (parts) => polar(parts).map((value, i) => (i % 2 ? value : 20 * Math.log10(value)));

/** Helpers that keep their files in one folder. */
export function filesIn(folder) {
  let count = 0;
  const save = (content, name = `file-${count++}.txt`) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const read = async (content, options = {}) => {
    const warnings = [];
    const fields = await readFields(save(content), { ...options, onWarning: ({ code }) => warnings.push(code) });
    return { field: fields[0], fields, warnings };
  };
  return { save, read, path: (name) => join(folder, name) };
}
