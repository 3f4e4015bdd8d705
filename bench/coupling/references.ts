// The full-wave tables beside the checkout, which other solvers made.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { complex } from '../../core/complex.ts';
import type { Box, Vector3 } from '../../core/fields/box.ts';
import { between, distance, dot } from '../../core/fields/vectors.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { compare } from '../../core/metrics/enl.ts';
import { exactFarField } from '../../emulator/far-field.ts';
import { readFarFields, readNearFields } from '../../formats/read.ts';
import { readText } from '../../formats/text.ts';
import { centroidOf, cornersOf, forEachEdge } from '../../fullwave/bodies/mesh.ts';
import type { LumpedPort, SurfaceMesh } from '../../fullwave/bodies/surface.ts';
import { pointAt } from '../../fullwave/coupling/elements.ts';
import { parseDeck } from '../../fullwave/deck/read.ts';
import type { BodySpec } from '../../fullwave/specs.ts';
import { solveSurface } from '../../fullwave/surface/solve.ts';
import type { Measurement } from '../measurement.ts';
import { type Truth, WHEELS_Z } from './fleet.ts';

export const sharedVehicle = (path: string): string =>
  fileURLToPath(new URL(`../../../shared/vehicles/${path}`, import.meta.url));

export const SALOON_BODY: string = sharedVehicle('saloon/body.stl');
export const hasReferences = (): boolean => existsSync(SALOON_BODY);

export const SALOON_BOXES = {
  100: [-2.41, 2.41, -0.91, 0.91, -0.23, 1.71],
  220: [-2.3, 2.3, -0.91, 0.91, -0.23, 1.34],
  600: [-2.24, 2.24, -0.91, 0.91, -0.23, 1.14],
} as const satisfies Record<number, Box>;

async function tablesOf(folder: string, box: Box, body: BodySpec): Promise<Truth> {
  const table = (name: string): string => sharedVehicle(`${folder}/${name}.csv.gz`);
  const [[overAbsorber], [overMetal]] = await Promise.all(
    ['near-absorber', 'near-pec'].map((name) => readNearFields(table(name))),
  );
  const [overAsphalt] = await readFarFields(table('far-asphalt'));
  return { name: folder.replace('/', '-'), body, box, overAbsorber, overMetal, overAsphalt };
}

export const saloon = (megahertz: keyof typeof SALOON_BOXES, antenna: string): Promise<Truth> =>
  tablesOf(`saloon/${megahertz}-${antenna}`, SALOON_BOXES[megahertz], { file: SALOON_BODY });

/** Its body is its own deck without the antennas, which are of thinner wire than the grid. */
export function wireVehicle(folder: string, box: Box, scratch: string): Promise<Truth> {
  const { segments } = parseDeck(readText(sharedVehicle(`${folder}/asphalt.nec.gz`)), folder, 'shorted');
  const thickest = Math.max(...segments.map(({ radiusM }) => radiusM));
  const cards = segments
    .filter(({ radiusM }) => radiusM === thickest)
    .map(({ from, to }, i) => `GW ${i + 1} 1 ${[...from, ...to, thickest].map((part) => part.toFixed(6)).join(' ')}`);
  const body = join(scratch, `${folder}.nec`);
  writeFileSync(body, ['CE', ...cards, 'GE 0', 'EN\n'].join('\n'));
  return tablesOf(folder, box, body);
}

/** The port at the junction nearest to a strip's foot, into the triangle that lies furthest outwards. */
function portAt(mesh: SurfaceMesh, foot: Vector3, outwards: Vector3): LumpedPort {
  const junctions: (LumpedPort & { gap: number })[] = [];
  forEachEdge(mesh, (from, to, triangles) => {
    if (triangles.length < 3) return;
    const reach = (triangle: number): number => dot(centroidOf(cornersOf(mesh, triangle)), outwards);
    const [triangle] = [...triangles].sort((a, b) => reach(b) - reach(a));
    const gap = distance(between(pointAt(mesh.vertices, from), pointAt(mesh.vertices, to), 0.5), foot);
    junctions.push({ edge: [from, to], triangle, impedance: complex(50), gap });
  });
  return junctions.reduce((best, next) => (next.gap < best.gap ? next : best));
}

/** The solver on the very mesh of the saloon's tables at 220 MHz. */
export async function measureSameMesh(): Promise<Measurement[]> {
  const lines = readText(sharedVehicle('saloon/mesh-220.obj.gz')).split('\n');
  const numbers = (key: string): number[] =>
    lines.flatMap((line) => (line.startsWith(key) ? line.split(' ').slice(1).map(Number) : []));
  const mesh = {
    vertices: Float64Array.from(numbers('v ')),
    triangles: Uint32Array.from(numbers('f '), (vertex) => vertex - 1),
  };
  const ports = [
    portAt(mesh, [2.2, 0.3, 0.42], [1, 0, 0]),
    portAt(mesh, [-0.85, 0, 1.42], [0, 0, 1]),
    portAt(mesh, [-2.2, -0.3, 0.55], [-1, 0, 0]),
  ];
  const [frequencyHz, drives] = [220e6, [[complex(1)], [undefined, complex(1)]]];
  const rows: Measurement[] = [];
  for (const name of ['free', 'asphalt', 'soil', 'pec']) {
    const ground = name === 'free' ? undefined : resolveGround(name, frequencyHz);
    const solutions = await solveSurface({ name: 'the saloon', mesh, ports }, { frequencyHz, ground, drives });
    for (const [i, antenna] of ['bumper', 'roof'].entries()) {
      const [table] = await readFarFields(sharedVehicle(`saloon/220-${antenna}/far-${name}.csv.gz`));
      const far = exactFarField({
        sources: solutions[i].sources(WHEELS_Z),
        frequencyHz,
        ground,
        wheelsZ: WHEELS_Z,
        grid: table.grid,
      });
      const value = compare(table, far).enlComplexDb;
      rows.push({ name: `the saloon's own mesh, ${antenna}, ${name}`, value, unit: 'dB', target: { atMost: -35 } });
    }
  }
  return rows;
}
