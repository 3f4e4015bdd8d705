// What the floor sends back to the probes, one m at a time. Each source's pattern, continued to complex angles α,
// is a spectrum of plane waves. With s = sinα, c = cosα and the floor at z_g,
//
//     E = −jk·∫ (s/c)·exp(−jk·c·(z + z′ − 2z_g))·[probe's term]·Γ·[source's term] ds,
//
// summed over the two polarisations. Both terms are made of J = J_m(k·s·ρ), its derivative J′, and K = m·J/(k·s·ρ).
import { add, type Complex, complex, div, exp, mul, scale, sub } from '../../complex.ts';
import { DEG } from '../../constants.ts';
import { reflection } from '../../grounds/reflection.ts';
import { type ComplexMatrix, complexMatrix, type Matrix } from '../../kernels/matrix.ts';
import { multiply } from '../../kernels/multiply.ts';
import type { Direction } from '../currents/hull.ts';
import type { SourceTable } from '../currents/source-waves.ts';
import { type Floor, type Range, wavenumberOf } from '../scan.ts';
import { FallingBessel } from './bessel.ts';
import { type PathNode, sommerfeldPath } from './path.ts';

/** A term is the sum of J_(m−1), J_m and J_(m+1), each times one of these. */
type Mix = readonly [Complex, Complex, Complex];

const ZERO = complex(0);
const J = complex(0, 1);
/** `slope`·J′ + `value`·J + `turn`·K. */
const mix = (slope: Complex, value: Complex, turn: Complex): Mix => [
  scale(add(turn, slope), 0.5),
  value,
  scale(sub(turn, slope), 0.5),
];
const times = ([a, b, c]: Mix, factor: Complex): Mix => [mul(a, factor), mul(b, factor), mul(c, factor)];
const sum = (x: Mix, y: Mix): Mix => [add(x[0], y[0]), add(x[1], y[1]), add(x[2], y[2])];
const negated = (x: Mix): Mix => times(x, complex(-1));

/** Fθ and Fφ of an electric dipole towards the floor, over the constant that `sourceWaves` leaves out. */
function sourceTerms(direction: Direction, { sine, cosine }: PathNode): [Mix, Mix] {
  const inPlane = complex(0, 1 / (4 * Math.PI));
  const across = complex(-1 / (4 * Math.PI));
  if (direction === 'z') return [times(mix(ZERO, scale(sine, -1), ZERO), inPlane), mix(ZERO, ZERO, ZERO)];
  if (direction === 'rho') {
    return [times(mix(mul(J, cosine), ZERO, ZERO), inPlane), times(mix(ZERO, ZERO, complex(1)), inPlane)];
  }
  return [times(mix(ZERO, ZERO, cosine), across), times(mix(complex(0, -1), ZERO, ZERO), across)];
}

/**
 * e+ (`sign` 1) or e− (−1) at a probe, from a rising wave with unit Fθ and from one with unit Fφ. The wave's Z0·H
 * has (−Fφ, Fθ), and the circular parts of Z0·H × r̂ are ±j times those of Z0·H.
 */
function probeTerms(theta: number, sign: number, node: PathNode, electric: Complex, magnetic: Complex): [Mix, Mix] {
  const [cos, sin] = [Math.cos(theta) * Math.SQRT1_2, Math.sin(theta) * Math.SQRT1_2];
  const side = sign * Math.SQRT1_2;
  const fromTheta = mix(scale(node.cosine, cos), mul(node.sine, complex(0, -sin)), scale(node.cosine, side));
  const fromPhi = mix(complex(0, -side), ZERO, complex(0, -cos));
  const turned = mul(magnetic, complex(0, sign));
  return [
    sum(times(fromTheta, electric), times(fromPhi, turned)),
    sum(times(fromPhi, electric), times(negated(fromTheta), turned)),
  ];
}

/** The mixes of one side of the integral, with the Bessel functions that they mix. */
class Terms {
  readonly #mixes: Float64Array;
  readonly #bessel: FallingBessel;
  readonly #nodes: number;
  readonly #places: readonly number[];

  /** Line `i` has kρ = `kRhos[places[i]]`; `termsAt` gives it for both polarisations at one node. */
  constructor(
    path: readonly PathNode[],
    kRhos: readonly number[],
    places: readonly number[],
    topM: number,
    termsAt: (line: number, node: number) => readonly Mix[],
  ) {
    this.#nodes = path.length;
    this.#places = places;
    const x = new Float64Array(2 * kRhos.length * path.length);
    for (const [place, kRho] of kRhos.entries()) {
      for (const [node, { sine }] of path.entries())
        x.set([kRho * sine.re, kRho * sine.im], 2 * (place * path.length + node));
    }
    this.#bessel = new FallingBessel(x, topM);
    this.#mixes = new Float64Array(12 * places.length * path.length);
    let at = 0;
    for (let line = 0; line < places.length; line++) {
      for (let node = 0; node < path.length; node++) {
        for (const terms of termsAt(line, node)) {
          for (const { re, im } of terms) {
            this.#mixes[at++] = Math.abs(re) < 1e-60 ? 0 : re;
            this.#mixes[at++] = Math.abs(im) < 1e-60 ? 0 : im;
          }
        }
      }
    }
  }

  /** Adds line i, times its weight, to row i mod `rows`. One column for each polarisation of each node. */
  at(m: number, rows: number, conjugate: boolean, weights?: Float64Array): ComplexMatrix {
    this.#bessel.fallTo(m);
    const { below, at: middle, above } = this.#bessel;
    const mixes = this.#mixes;
    const result = complexMatrix(rows, 2 * this.#nodes);
    const { re, im, cols } = result;
    for (let line = 0, i = 0; line < this.#places.length; line++) {
      const weight = weights ? weights[line] : 1;
      const imWeight = conjugate ? -weight : weight;
      const [first, firstOut] = [2 * this.#places[line] * this.#nodes, (line % rows) * cols];
      for (let column = 0; column < cols; column++, i += 6) {
        const j = first + (column & ~1);
        re[firstOut + column] +=
          weight *
          (mixes[i] * below[j] -
            mixes[i + 1] * below[j + 1] +
            (mixes[i + 2] * middle[j] - mixes[i + 3] * middle[j + 1]) +
            (mixes[i + 4] * above[j] - mixes[i + 5] * above[j + 1]));
        im[firstOut + column] +=
          imWeight *
          (mixes[i] * below[j + 1] +
            mixes[i + 1] * below[j] +
            (mixes[i + 2] * middle[j + 1] + mixes[i + 3] * middle[j]) +
            (mixes[i + 4] * above[j + 1] + mixes[i + 5] * above[j]));
      }
    }
    return result;
  }
}

/** Gives, for m falling from `topM`, the reflected e+ and e− at every probe: one column a source. */
export function reflectedFields(
  { hull, sources }: SourceTable,
  range: Range,
  floor: Floor,
  topM: number,
): (m: number, weights: Float64Array) => Matrix {
  const k = wavenumberOf(range);
  const rows = range.thetaDeg.length;
  const probes = range.probe.elements.flatMap((element) =>
    range.thetaDeg.map((thetaDeg) => {
      const [theta, radius] = [thetaDeg * DEG, range.radiusM + element.offsetM];
      const height = Math.max(0, radius * Math.cos(theta) - floor.z);
      return { ...element, theta, rho: radius * Math.sin(theta), height };
    }),
  );
  const scales = { longest: 0, shortest: Number.POSITIVE_INFINITY, lowest: Number.POSITIVE_INFINITY };
  for (const probe of probes) {
    for (const { rho, z } of hull.points) {
      const height = probe.height + z - floor.z;
      scales.longest = Math.max(scales.longest, Math.hypot(probe.rho + rho, height));
      scales.shortest = Math.min(scales.shortest, Math.hypot(probe.rho - rho, height));
      scales.lowest = Math.min(scales.lowest, height);
    }
  }
  const path = sommerfeldPath(floor.ground, range.frequencyHz, scales);
  const rise = (node: PathNode, height: number): Complex => exp(mul(node.cosine, complex(0, -k * height)));
  const bounces = path.map((node) => {
    const measure = mul(complex(0, -k), div(mul(node.sine, node.step), node.cosine));
    const { theta, phi } = reflection(floor.ground, range.frequencyHz, node.cosine);
    return [mul(measure, theta), mul(measure, phi)];
  });
  const falling = new Terms(
    path,
    hull.points.map(({ rho }) => k * rho),
    sources.map(({ point }) => point),
    topM,
    (line, node) => {
      const { point, direction, magnetic } = sources[line];
      const [theta, phi] = sourceTerms(direction, path[node]);
      const fall = rise(path[node], hull.points[point].z - floor.z);
      return (magnetic ? [negated(phi), theta] : [theta, phi]).map((terms, i) =>
        times(terms, mul(fall, bounces[node][i])),
      );
    },
  );
  // Each element has a line for e+ of every row, and then for e−.
  const places = Array.from(
    { length: 2 * probes.length },
    (_, line) => rows * Math.floor(line / (2 * rows)) + (line % rows),
  );
  const rising = new Terms(
    path,
    probes.map(({ rho }) => k * rho),
    places,
    topM,
    (line, node) => {
      const { theta, height, electric, magnetic } = probes[places[line]];
      const sign = line % (2 * rows) < rows ? 1 : -1;
      const climb = rise(path[node], height);
      return probeTerms(theta, sign, path[node], mul(electric, climb), mul(magnetic, climb));
    },
  );
  return (m, weights) =>
    multiply(rising.at(m, 2 * rows, false), falling.at(m, sources.length, true, weights), { b: 'adjoint' });
}
