import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { peakLength } from '../core/fields/field.ts';
import { tableLayout, tableRows } from '../formats/table/write.ts';
import { writeChunks } from '../formats/write.ts';
import { COMMAND, type Measurement, type ProcessCost, runNode, sameFiles } from './measurement.ts';
import { noisyScan, ON_THE_ROAD } from './noisy-scans.ts';

export const slow = true;

const [LOWEST_HZ, HIGHEST_HZ] = [600e6, 2.7e9];
/** The ratios are taken on fewer frequencies over the same band. */
const [MANY, FEW] = [200, 30];

/** One table at 1°, made a scan at a time. */
async function writeBand(path: string, frequencies: number, ports: number): Promise<void> {
  const heads = Array.from({ length: frequencies * ports }, (_, i) => ({
    kind: 'near-field' as const,
    frequencyHz: Math.round(LOWEST_HZ + ((HIGHEST_HZ - LOWEST_HZ) * Math.floor(i / ports)) / (frequencies - 1)),
    radiusM: 4,
    port: `p${(i % ports) + 1}`,
  }));
  const layout = tableLayout(heads, [], () => {});
  function* chunks(): Generator<Uint8Array> {
    yield Buffer.from(layout.header);
    for (const [i, { frequencyHz }] of heads.entries()) {
      const near = noisyScan(frequencyHz, 1, (i % ports) + 1);
      // Six digits of the peak, as an instrument gives.
      const scale = 10 ** (5 - Math.floor(Math.log10(peakLength(near.values))));
      yield* tableRows(layout, { ...near, values: near.values.map((value) => Math.round(value * scale) / scale) }, i);
    }
  }
  await writeChunks(path, chunks());
}

/** `transform` of near.csv in that folder as a whole process, with an empty store. */
function run(folder: string, out: string, threads: number): ProcessCost {
  const [near, store] = [join(folder, 'near.csv'), join(folder, 'store')];
  rmSync(store, { recursive: true, force: true });
  const args = [COMMAND, 'transform', near, ...ON_THE_ROAD, '--out', join(folder, out), `--threads=${threads}`];
  return runNode(args, { env: { ROADFIELD_CACHE: store } });
}

export async function measureMany(folder: string): Promise<Measurement[]> {
  await writeBand(join(folder, 'near.csv'), MANY, 4);
  const { peakMb, cpuMs } = run(folder, 'two.csv', 2);
  const [read, written] = ['near.csv', 'two.csv'].map((name) => (statSync(join(folder, name)).size / 1e9).toFixed(1));
  const name = `${MANY} frequencies, 4 ports, two threads`;
  return [
    { name: `${name}: memory`, value: peakMb, unit: 'MB', target: { atMost: 2048 } },
    { name: `${name}: CPU time`, value: cpuMs / 1000, unit: 's', note: `${read} GB in, ${written} GB out` },
  ];
}

export async function measureFew(folder: string): Promise<Measurement[]> {
  await writeBand(join(folder, 'near.csv'), FEW, 1);
  const first = run(folder, 'two.csv', 2);
  await writeBand(join(folder, 'near.csv'), FEW, 4);
  const [single, four] = [run(folder, 'one.csv', 1), run(folder, 'two.csv', 2)];
  if (!sameFiles([join(folder, 'one.csv'), join(folder, 'two.csv')])) throw new Error('the threads changed a result');
  const seconds = ({ wallMs }: ProcessCost): string => `${(wallMs / 1000).toFixed(1)} s`;
  return [
    { name: `${FEW} frequencies, 4 ports, two threads: memory`, value: four.peakMb, unit: 'MB' },
    {
      name: `${FEW} frequencies: a further port over the first`,
      value: (four.wallMs - first.wallMs) / 3 / first.wallMs,
      unit: '×',
      target: { atMost: 0.1 },
      note: `${seconds(first)} for one, ${seconds(four)} for four`,
    },
    {
      name: `${FEW} frequencies, 4 ports: two threads against one, with the same bytes`,
      value: single.wallMs / four.wallMs,
      unit: '×',
      target: { atLeast: 1.7 },
      note: `${seconds(four)} against ${seconds(single)}`,
    },
  ];
}

/** One table of many frequencies and ports. It needs 15 GB of temporary space. */
export async function measure(): Promise<Measurement[]> {
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    return [...(await measureFew(folder)), ...(await measureMany(folder))];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
