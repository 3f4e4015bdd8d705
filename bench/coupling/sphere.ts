// A metal sphere in a plane wave, by the surface solver and by Mie's series.
import { add, type Complex, complex, div, scale } from '../../core/complex.ts';
import { DEG, LIGHT_SPEED } from '../../core/constants.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { cross, distance, dot, plus, times, unit } from '../../core/fields/vectors.ts';
import { complexMatrix } from '../../core/kernels/matrix.ts';
import { compare } from '../../core/metrics/enl.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { weld } from '../../fullwave/bodies/meshing/weld.ts';
import { addVoltages } from '../../fullwave/coupling/body.ts';
import { pointsOf } from '../../fullwave/coupling/elements.ts';
import { sheetBody } from '../../fullwave/coupling/sheet-body.ts';
import { basisOf } from '../../fullwave/surface/basis.ts';
import { dipolesOf, momentsOf } from '../../fullwave/surface/solve.ts';

/** At this frequency a metre is a radian. */
const FREQUENCY_HZ = LIGHT_SPEED / (2 * Math.PI);

/** The corners of the triangles of an icosahedron whose edges are cut into `pieces`, on the unit sphere. */
function geodesic(pieces: number): Vector3[][] {
  const golden = (1 + Math.sqrt(5)) / 2;
  const tips = [-1, 1].flatMap((a) =>
    [-golden, golden].flatMap((b): Vector3[] => [
      [0, a, b],
      [a, b, 0],
      [b, 0, a],
    ]),
  );
  const after = (i: number): Vector3[] => tips.filter((tip, j) => j > i && distance(tip, tips[i]) < 2.1);
  const faces = tips.flatMap((a, i) =>
    after(i).flatMap((b) => after(tips.indexOf(b)).flatMap((c) => (distance(a, c) < 2.1 ? [[a, b, c]] : []))),
  );
  return faces.flatMap(([a, b, c]) => {
    const node = (i: number, j: number): Vector3 =>
      unit(plus(times(a, pieces - i - j), plus(times(b, i), times(c, j))));
    return Array.from({ length: pieces ** 2 }, (_, part) => {
      const [i, j] = [Math.floor(part / pieces), part % pieces];
      const [p, q] = [pieces - i, pieces - j];
      return i + j < pieces
        ? [node(i, j), node(i + 1, j), node(i, j + 1)]
        : [node(p, q), node(p - 1, q), node(p, q - 1)];
    });
  });
}

/** The amplitudes S1 and S2, for the time factor exp(−iωt). */
function mie(size: number, cosine: number): [Complex, Complex] {
  let [below, xi] = [complex(Math.cos(size), Math.sin(size)), complex(Math.sin(size), -Math.cos(size))];
  let [s1, s2, piBelow, pi] = [complex(0), complex(0), 0, 1];
  for (let n = 1; n < size + 8; n++) {
    [below, xi] = [xi, add(scale(xi, (2 * n - 1) / size), scale(below, -1))];
    const slope = add(below, scale(xi, -n / size));
    const [a, b] = [slope, xi].map((part) => scale(div(complex(part.re), part), (2 * n + 1) / (n * (n + 1))));
    const tau = n * cosine * pi - (n + 1) * piBelow;
    [s1, s2] = [add(s1, add(scale(a, pi), scale(b, tau))), add(s2, add(scale(a, tau), scale(b, pi)))];
    [piBelow, pi] = [pi, ((2 * n + 1) * cosine * pi - (n + 1) * piBelow) / n];
  }
  return [s1, s2];
}

/**
 * The `enlComplexDb` of the scattered field over all directions, for 30·`pieces`² unknowns and a mean edge of a
 * wavelength over `edges`. The series is for the sphere of the mesh's volume.
 */
export async function mieErrorDb(pieces: number, edges: number): Promise<number> {
  const faces = geodesic(pieces);
  const perimeters = faces.reduce((sum, [a, b, c]) => sum + distance(a, b) + distance(b, c) + distance(c, a), 0);
  const radius = (2 * Math.PI) / edges / (perimeters / faces.length / 3);
  const volume = faces.reduce((sum, [a, b, c]) => sum + Math.abs(dot(a, cross(b, c))) / 6, 0);
  const vertices = pointsOf(faces.flat()).map((part) => radius * part);
  const mesh = weld({ vertices, triangles: Uint32Array.from(faces.flat(), (_, i) => i) });
  const model = { name: 'the sphere', mesh, ports: [] };
  const body = sheetBody(model, FREQUENCY_HZ, { cacheDir: false });
  const incident = (wave: (phase: number) => number): Float64Array =>
    body.points.map((_, i) => (i % 3 ? 0 : wave(-body.points[i + 2])));
  const voltages = complexMatrix(body.widths.length, 1);
  addVoltages(body, { re: incident(Math.cos), im: incident(Math.sin) }, voltages);
  const basis = basisOf(model);
  const sources = dipolesOf(basis, momentsOf(basis, await body.solve(voltages, undefined)), 0);
  const grid = regularGrid(5, 180, 15);
  const far = exactFarField({ sources, frequencyHz: FREQUENCY_HZ, grid });
  const values = grid.thetaDeg.flatMap((theta) => {
    const [s1, s2] = mie(radius * Math.cbrt((0.75 * volume) / Math.PI), Math.cos(theta * DEG));
    return grid.phiDeg.flatMap((phi) => {
      const [cos, sin] = [Math.cos(phi * DEG), Math.sin(phi * DEG)];
      return [-cos * s2.im, -cos * s2.re, sin * s1.im, sin * s1.re];
    });
  });
  return compare({ ...far, values: Float64Array.from(values) }, far, [0, 180]).enlComplexDb;
}
