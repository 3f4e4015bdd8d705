import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Box, Vector3 } from '../core/fields/box.ts';
import { resolveGround } from '../core/grounds/materials.ts';
import { compare } from '../core/metrics/enl.ts';
import { reconstruct } from '../core/truncation/reconstruct.ts';
import { readFarFields, readNearFields } from '../formats/read.ts';
import { readText } from '../formats/text.ts';
import { correctCoupling } from '../fullwave/coupling/correct.ts';
import { parseDeck } from '../fullwave/deck/read.ts';
import { writeDeck } from '../fullwave/deck/write.ts';
import { findSolver } from '../fullwave/nec2c/run.ts';
import type { BodySpec } from '../fullwave/specs.ts';
import { modelBox, type Segment, type WireModel } from '../fullwave/wires/model.ts';
import type { Measurement } from './measurement.ts';

/** The sedan takes nec2c six runs of several minutes; they are cached. */
export const slow = true;

const WHEELS_Z = -0.4;
/** 5 cm, along the car and across it. */
const MISPLACED: Vector3 = [0.04, 0.03, 0];

interface Vehicle {
  readonly name: string;
  readonly folder: string;
  readonly box: Box;
  readonly targetDb: number;
  /** Of the grid that is laid over its surface. The reference's is 0.2 m for the van and 0.1 m for the sedan. */
  readonly cellSize: number;
}

const VEHICLES: readonly Vehicle[] = [
  {
    name: 'van',
    folder: '../../shared/vehicles/van-220-roof-monopole',
    box: [-2.2, 2, -1, 1.1, 0, 1.5],
    targetDb: -45,
    cellSize: 0.17,
  },
  {
    name: 'sedan',
    folder: '../scenarios/data/sedan',
    box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1],
    targetDb: -36,
    cellSize: 0.12,
  },
];

/** The antennas are of thinner wire than the grid. */
function withoutAntennas(model: WireModel): WireModel {
  const thickest = Math.max(...model.segments.map(({ radiusM }) => radiusM));
  return { ...model, segments: model.segments.filter(({ radiusM }) => radiusM === thickest) };
}

/** The sheets that such a grid stands for, as STL: a closed lower body, a roof, and a strip for each pillar. */
function surfaceOf(body: WireModel): string {
  const where = (test: (segment: Segment) => boolean): Box =>
    modelBox({ ...body, segments: body.segments.filter(test) });
  const [x0, x1, y0, y1, z0, top] = modelBox(body);
  const roof = where(({ from }) => from[2] === top);
  const waist = where(({ from, to }) => from[2] === to[2] && from[2] < top)[5];
  const pillars = body.segments.filter(({ from, to }) => from[2] + to[2] > 2 * waist && from[2] !== to[2]);
  const level = (xa: number, xb: number, z: number) => [
    [xa, y0, z],
    [xb, y0, z],
    [xb, y1, z],
    [xa, y1, z],
  ];
  const upright = (xa: number, ya: number, xb: number, yb: number, za = z0, zb = waist) => [
    [xa, ya, za],
    [xb, yb, za],
    [xb, yb, zb],
    [xa, ya, zb],
  ];
  const sheets = [
    ...[level(x0, x1, z0), level(x0, x1, waist), level(roof[0], roof[1], top)],
    ...[upright(x0, y0, x1, y0), upright(x0, y1, x1, y1), upright(x0, y0, x0, y1), upright(x1, y0, x1, y1)],
    ...pillars.map(({ from: [x, y, z], to }) => upright(x - 0.005, y, x + 0.005, y, z, to[2])),
  ];
  const facet = (...corners: number[][]): string =>
    `facet normal 0 0 0\nouter loop\n${corners.map((corner) => `vertex ${corner.join(' ')}\n`).join('')}endloop\nendfacet\n`;
  return `solid body\n${sheets.map(([a, b, c, d]) => facet(a, b, c) + facet(a, c, d)).join('')}endsolid body\n`;
}

async function measureVehicle(
  { name, folder, box, targetDb, cellSize }: Vehicle,
  scratch: string,
): Promise<Measurement[]> {
  const file = (base: string): string => fileURLToPath(new URL(`${folder}/${base}`, import.meta.url));
  const label = `${name} against full-wave asphalt`;
  if (!existsSync(file(''))) return [{ name: label, value: Number.NaN, unit: 'dB', note: '../shared is not there' }];
  const [near] = await readNearFields(file('near-absorber.csv.gz'));
  const [reference] = await readFarFields(file('far-asphalt.csv.gz'));
  const bare = withoutAntennas(parseDeck(readText(file('asphalt.nec.gz')), name, 'shorted'));
  const [deck, stl] = [join(scratch, `${name}.nec`), join(scratch, `${name}.stl`)];
  writeFileSync(deck, writeDeck(bare, near.frequencyHz, undefined, []));
  writeFileSync(stl, surfaceOf(bare));
  const reconstruction = reconstruct(near, { vehicleBox: box, wheelsZ: WHEELS_Z });
  const ground = resolveGround('asphalt', near.frequencyHz);
  const plain = compare(reference, reconstruction.pattern({ ground }));
  const rows: Measurement[] = [
    { name: `${label}, no body`, value: plain.enlDb, unit: 'dB', note: `complex ${plain.enlComplexDb.toFixed(1)} dB` },
  ];
  const bodies: [string, BodySpec][] = [
    ["the reference's own mesh", deck],
    [`gridded at ${cellSize} m from an STL surface`, { file: stl, cellSize }],
    ['5 cm out of place', { file: deck, offset: MISPLACED }],
  ];
  for (const [variant, body] of bodies) {
    const { pattern, unexplainedDb } = await correctCoupling(near, reconstruction, { body, ground, wheelsZ: WHEELS_Z });
    const { enlDb, enlComplexDb } = compare(reference, pattern);
    const note = `complex ${enlComplexDb.toFixed(1)} dB, unexplained ${unexplainedDb.toFixed(1)} dB`;
    rows.push({
      name: `${label}, ${variant}`,
      value: enlDb,
      unit: 'dB',
      note,
      ...(body === deck && { target: { atMost: targetDb } }),
    });
  }
  return rows;
}

export async function measure(): Promise<Measurement[]> {
  try {
    findSolver();
  } catch {
    return [{ name: 'coupling correction', value: Number.NaN, unit: 'dB', note: 'nec2c is not installed' }];
  }
  const scratch = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    const rows: Measurement[] = [];
    for (const vehicle of VEHICLES) rows.push(...(await measureVehicle(vehicle, scratch)));
    return rows;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
