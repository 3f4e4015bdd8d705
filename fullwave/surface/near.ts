// Integrals between triangles that lie near each other, where 1/R is taken in closed form. Lengths are in radians.

/** Each point's shares of the second and third corner, and its weight. */
type Rule = readonly (readonly [number, number, number])[];

const orbit = (share: number, weight: number): Rule => [
  [share, share, weight],
  [1 - 2 * share, share, weight],
  [share, 1 - 2 * share, weight],
];
const ROOT = Math.sqrt(15);
/** Radon's rule, of the fifth degree. */
const SEVEN: Rule = [
  [1 / 3, 1 / 3, 9 / 40],
  ...orbit((6 - ROOT) / 21, (155 - ROOT) / 1200),
  ...orbit((6 + ROOT) / 21, (155 + ROOT) / 1200),
];
const THREE = orbit(1 / 6, 1 / 3);

/** x, y, z and the weight of each point of a rule on a triangle. */
function place(rule: Rule, t: Float64Array, to: Float64Array): void {
  for (let i = 0; i < rule.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      to[4 * i + axis] = t[axis] + rule[i][0] * (t[3 + axis] - t[axis]) + rule[i][1] * (t[6 + axis] - t[axis]);
    }
    to[4 * i + 3] = rule[i][2];
  }
}

const [seen, fed] = [new Float64Array(28), new Float64Array(28)];
/** At one point r: the means over the source triangle of r′·G and of G. The real parts, then the imaginary. */
const potential = new Float64Array(8);

/** Adds `share` of the means of r′/R and 1/R over a triangle, by the sums over its edges of Wilton and others. */
function addStatic(x: number, y: number, z: number, t: Float64Array, share: number): void {
  let nx = (t[4] - t[1]) * (t[8] - t[2]) - (t[5] - t[2]) * (t[7] - t[1]);
  let ny = (t[5] - t[2]) * (t[6] - t[0]) - (t[3] - t[0]) * (t[8] - t[2]);
  let nz = (t[3] - t[0]) * (t[7] - t[1]) - (t[4] - t[1]) * (t[6] - t[0]);
  const twiceArea = Math.sqrt(nx * nx + ny * ny + nz * nz);
  nx /= twiceArea;
  ny /= twiceArea;
  nz /= twiceArea;
  const height = nx * (x - t[0]) + ny * (y - t[1]) + nz * (z - t[2]);
  const above = Math.abs(height);
  const weight = (2 * share) / twiceArea;
  let scalar = 0;
  for (let a = 0; a < 9; a += 3) {
    const b = (a + 3) % 9;
    const length = Math.sqrt((t[b] - t[a]) ** 2 + (t[b + 1] - t[a + 1]) ** 2 + (t[b + 2] - t[a + 2]) ** 2);
    const lx = (t[b] - t[a]) / length;
    const ly = (t[b + 1] - t[a + 1]) / length;
    const lz = (t[b + 2] - t[a + 2]) / length;
    const ux = ly * nz - lz * ny;
    const uy = lz * nx - lx * nz;
    const uz = lx * ny - ly * nx;
    const start = lx * (t[a] - x) + ly * (t[a + 1] - y) + lz * (t[a + 2] - z);
    const end = start + length;
    const inside = ux * (t[a] - x) + uy * (t[a + 1] - y) + uz * (t[a + 2] - z);
    const square = inside * inside + height * height + 1e-24 * twiceArea;
    const toStart = Math.sqrt(square + start * start);
    const toEnd = Math.sqrt(square + end * end);
    // R + l, in the form that does not cancel.
    const log = Math.log(
      (end > 0 ? toEnd + end : square / (toEnd - end)) / (start > 0 ? toStart + start : square / (toStart - start)),
    );
    scalar += inside * log;
    if (above > 1e-9 * length) {
      const p = square + above * toEnd;
      const q = square + above * toStart;
      scalar -= above * Math.atan2(inside * (end * q - start * p), p * q + inside * inside * start * end);
    }
    const outward = 0.5 * weight * (square * log + end * toEnd - start * toStart);
    potential[0] += outward * ux;
    potential[1] += outward * uy;
    potential[2] += outward * uz;
  }
  scalar *= weight;
  potential[0] += scalar * (x - height * nx);
  potential[1] += scalar * (y - height * ny);
  potential[2] += scalar * (z - height * nz);
  potential[3] += scalar;
}

function addPoint(part: number, source: number, green: number): void {
  const value = green * fed[source + 3];
  for (let axis = 0; axis < 3; axis++) potential[part + axis] += value * fed[source + axis];
  potential[part + 3] += value;
}

/** How much the level currents, the upright ones and the charges count. */
export type Weights = readonly [number, number, number];
const DIRECT: Weights = [1, 1, -1];

/** Tests one part of the potential at a point of `a`, and adds it to nine entries, or to their transpose. */
function addTested(
  a: Float64Array,
  b: Float64Array,
  point: number,
  part: number,
  weights: Weights,
  out: Float64Array,
  swapped: boolean,
): void {
  const mean = potential[part + 3];
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      let sum = 4 * weights[2] * mean;
      for (let axis = 0; axis < 3; axis++) {
        const source = potential[part + axis] - mean * b[3 * j + axis];
        sum += weights[axis >> 1] * (seen[point + axis] - a[3 * i + axis]) * source;
      }
      out[(part ? 9 : 0) + (swapped ? 3 * j + i : 3 * i + j)] += 0.25 * seen[point + 3] * sum;
    }
  }
}

/** Adds the part 1/R, as the mean of both orders of integration, so that the matrix is symmetric. */
function addSingular(a: Float64Array, b: Float64Array, weights: Weights, out: Float64Array): void {
  for (let swapped = 0; swapped < 2; swapped++) {
    place(SEVEN, swapped ? b : a, seen);
    for (let i = 0; i < 28; i += 4) {
      potential.fill(0);
      addStatic(seen[i], seen[i + 1], seen[i + 2], swapped ? a : b, 0.5);
      addTested(swapped ? b : a, swapped ? a : b, i, 0, weights, out, swapped === 1);
    }
  }
}

const gap = (i: number, j: number): number =>
  Math.sqrt((seen[i] - fed[j]) ** 2 + (seen[i + 1] - fed[j + 1]) ** 2 + (seen[i + 2] - fed[j + 2]) ** 2);

/** Adds the direct wave between the half functions of two triangles: nine real parts, then nine imaginary. */
export function addNear(a: Float64Array, b: Float64Array, out: Float64Array): void {
  addSingular(a, b, DIRECT, out);
  place(SEVEN, a, seen);
  place(SEVEN, b, fed);
  for (let i = 0; i < 28; i += 4) {
    potential.fill(0);
    for (let j = 0; j < 28; j += 4) {
      const r = gap(i, j) + 1e-12;
      addPoint(0, j, (Math.cos(r) - 1) / r);
      addPoint(4, j, -Math.sin(r) / r);
    }
    addTested(a, b, i, 0, DIRECT, out, false);
    addTested(a, b, i, 4, DIRECT, out, false);
  }
}

/** Adds to nine entries what three points a triangle miss of 1/R between a triangle and an image. */
export function addImageRemainder(a: Float64Array, image: Float64Array, weights: Weights, out: Float64Array): void {
  addSingular(a, image, weights, out);
  place(THREE, a, seen);
  place(THREE, image, fed);
  for (let i = 0; i < 12; i += 4) {
    potential.fill(0);
    for (let j = 0; j < 12; j += 4) addPoint(0, j, -1 / gap(i, j));
    addTested(a, image, i, 0, weights, out, false);
  }
}
