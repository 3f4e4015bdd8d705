import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateCar } from '../fullwave/bodies/car.ts';
import { CAD_AXES, inCadAxes, untidy } from '../test/fullwave/bodies/untidy.ts';
import { FLEET, solveTruths, type Truth } from './coupling/fleet.ts';
import { type Grade, grade, type Variant } from './coupling/grade.ts';
import { hasReferences, measureSameMesh, SALOON_BODY, saloon, wireVehicle } from './coupling/references.ts';
import { mieErrorDb } from './coupling/sphere.ts';
import { type Measurement, median } from './measurement.ts';

/** About forty minutes of one core. The solutions are cached. */
export const slow = true;

const row = (name: string, value: number, atMost?: number, note?: string): Measurement => ({
  name,
  value,
  unit: 'dB',
  note,
  ...(atMost !== undefined && { target: { atMost } }),
});

const harm = ({ corrected, without }: Grade): number => corrected.enlComplexDb - without.enlComplexDb;

/** The median of some cases, and the most that the body costs any of them. */
function summary(name: string, grades: readonly Grade[], atMost: number): Measurement[] {
  const [before, after] = (['without', 'corrected'] as const).map((which) => grades.map((each) => each[which].enlDb));
  const note = `${grades.length} cases, ${Math.min(...after).toFixed(1)} to ${Math.max(...after).toFixed(1)}; without the body ${median(before).toFixed(1)}`;
  const covered = grades.map((each) => 100 * each.covered);
  return [
    row(`${name}: median`, median(after), atMost, note),
    row(`${name}: the body's worst effect`, Math.max(...grades.map(harm)), 0.5),
    {
      name: `${name}: directions within the bars`,
      value: median(covered),
      unit: '%',
      note: `median; least ${Math.min(...covered).toFixed(0)}`,
    },
  ];
}

async function inTurn<T, R>(items: readonly T[], job: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (const item of items) results.push(await job(item));
  return results;
}

/** Megahertz, and the targets of bumper and roof. */
const SALOONS = [
  [100, -30.6, -37],
  [220, -47.3, -50],
  [600, -50, -50],
] as const;

export async function measureSaloon(): Promise<Measurement[]> {
  const [rows, onMetal]: [Measurement[], Grade[]] = [[], []];
  for (const [megahertz, ...targets] of SALOONS) {
    for (const [i, antenna] of ['bumper', 'roof'].entries()) {
      const truth = await saloon(megahertz, antenna);
      const { corrected, note } = await grade(truth);
      rows.push(row(truth.name, corrected.enlDb, targets[i], note));
      onMetal.push(await grade(truth, { onMetal: true }));
    }
  }
  return [...rows, ...summary('saloon, from a metal floor', onMetal, -36)];
}

/** What may not make the result worse than image theory's. */
const TRIALS: Readonly<Record<string, Variant>> = {
  '5 cm to the side': { body: { file: SALOON_BODY, offset: [0.04, 0.03, 0] } },
  '5 cm too high': { body: { file: SALOON_BODY, offset: [0, 0, 0.05] } },
  'noise at −50 dB': { noiseDb: -50 },
  "a van's body": { body: { car: { shape: 'van', length: 4.3, width: 1.8, height: 1.6, clearance: 0.25 } } },
  "another saloon's body": { body: { car: { length: 4.25, width: 1.7, height: 1.45, clearance: 0.28 } } },
};

export async function measureHarm(): Promise<Measurement[]> {
  const truths = await Promise.all([
    saloon(100, 'bumper'),
    saloon(100, 'roof'),
    saloon(220, 'bumper'),
    saloon(220, 'roof'),
  ]);
  return inTurn(Object.entries(TRIALS), async ([name, variant]) => {
    const grades = await inTurn(truths, (truth) => grade(truth, variant));
    const note = `enlDb ${grades.map(({ corrected }) => corrected.enlDb.toFixed(1)).join(', ')}`;
    return row(`saloon with ${name}: the body's worst effect`, Math.max(...grades.map(harm)), 0.5, note);
  });
}

/** No setting of the correction was chosen on these. They share its solver, though not its mesh. */
const HELD_OUT = [
  ['bus', 110],
  ['compact', 120],
  ['bus', 200],
  ['pickup', 250],
  ['van', 270],
] as const;

export async function measureFleet(truths: readonly Truth[]): Promise<Measurement[]> {
  const overAbsorber = await inTurn(truths, (truth) => grade(truth));
  const onMetal = await inTurn(truths, (truth) => grade(truth, { onMetal: true }));
  return [
    ...summary('generated, 110–270 MHz', overAbsorber, -45),
    ...summary('the same, from a metal floor', onMetal, -36),
  ];
}

export async function measureUntidy(truths: readonly Truth[], scratch: string): Promise<Measurement[]> {
  const file = join(scratch, 'untidy.obj');
  const faces = inCadAxes(untidy(generateCar(FLEET.pickup.car), { triangles: 100_000 }));
  writeFileSync(
    file,
    faces.map((corners) => `${corners.map((corner) => `v ${corner.join(' ')}\n`).join('')}f -3 -2 -1\n`).join(''),
  );
  return inTurn(truths, async (truth) => {
    const [tidy, exported] = [await grade(truth), await grade(truth, { body: { file, ...CAD_AXES } })];
    return row(
      `${truth.name}: an untidy export's loss`,
      exported.corrected.enlDb - tidy.corrected.enlDb,
      6,
      exported.note,
    );
  });
}

/** The targets are the figures of release f6a6245. It shared the wrong ground wave of the tables, so they are missed. */
export function measureWires(scratch: string): Promise<Measurement[]> {
  const vehicles = [
    ['van-220-roof-monopole', [-2.2, 2, -1, 1.1, 0, 1.5], -46.8],
    ['sedan-600-bumper-ifa', [-2.25, 2.25, -0.9, 0.9, -0.2, 1], -39.7],
  ] as const;
  return inTurn<(typeof vehicles)[number], Measurement>(vehicles, async ([folder, box, target]) => {
    const { corrected, note } = await grade(await wireVehicle(folder, box, scratch));
    return row(`wire ${folder}, its own grid`, corrected.enlDb, target, note);
  });
}

export async function measure(): Promise<Measurement[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    const truths = (await inTurn(HELD_OUT, ([name, megahertz]) => solveTruths(name, megahertz))).flat();
    const pickups = truths.filter(({ name }) => name.startsWith('pickup'));
    const own = [
      row('a sphere against the Mie series, edges of λ/14', await mieErrorDb(7, 14), -45),
      ...(await measureFleet(truths)),
      ...(await measureUntidy(pickups, scratch)),
      ...summary('generated, 600 MHz', await inTurn(await solveTruths('compact', 600), (truth) => grade(truth)), -48),
    ];
    if (!hasReferences())
      return [...own, row('saloon and wire vehicles', Number.NaN, undefined, '../shared is not there')];
    return [
      ...own,
      ...(await measureSameMesh()),
      ...(await measureSaloon()),
      ...(await measureHarm()),
      ...(await measureWires(scratch)),
    ];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
