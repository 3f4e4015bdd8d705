import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { peakLength } from '../core/fields/field.ts';
import { tableLayout, tableRows } from '../formats/table/write.ts';
import { writeChunks } from '../formats/write.ts';
import { COMMAND, fileDigest, type Measurement, type ProcessCost, runNode } from './measurement.ts';
import { noisyScan, ON_THE_ROAD } from './noisy-scans.ts';

export const slow = true;

const [LOWEST_HZ, HIGHEST_HZ] = [600e6, 2.7e9];
/** Fewer frequencies over the same band show whether the memory is flat. */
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
function run(folder: string, threads: number): ProcessCost & { digest: string; sizes: string } {
  const [near, far, store] = ['near.csv', 'far.csv', 'store'].map((name) => join(folder, name));
  const args = [COMMAND, 'transform', near, ...ON_THE_ROAD, '--out', far, `--threads=${threads}`];
  const cost = runNode(args, { env: { ROADFIELD_CACHE: store } });
  const [read, written] = [near, far].map((path) => (statSync(path).size / 1e9).toFixed(1));
  const digest = fileDigest(far);
  for (const path of [far, store]) rmSync(path, { recursive: true, force: true });
  return { ...cost, digest, sizes: `${read} GB in, ${written} GB out` };
}

async function measureIn(folder: string): Promise<Measurement[]> {
  const onTwoThreads = async (frequencies: number, ports: number): Promise<ReturnType<typeof run>> => {
    await writeBand(join(folder, 'near.csv'), frequencies, ports);
    return run(folder, 2);
  };
  const [few, first, four] = [await onTwoThreads(FEW, 4), await onTwoThreads(MANY, 1), await onTwoThreads(MANY, 4)];
  const single = run(folder, 1);
  if (single.digest !== four.digest) throw new Error('the threads changed a result');
  const seconds = ({ wallMs }: ProcessCost): string => `${(wallMs / 1000).toFixed(1)} s`;
  const name = `${MANY} frequencies, 4 ports`;
  return [
    {
      name: `${name}: memory`,
      value: four.peakMb,
      unit: 'MB',
      target: { atMost: 2048 },
      note: `${few.peakMb.toFixed(0)} MB for ${FEW} frequencies`,
    },
    { name: `${name}: CPU time`, value: four.cpuMs / 1000, unit: 's', note: four.sizes },
    {
      name: `${name}: a further port over the first`,
      value: (four.wallMs - first.wallMs) / 3 / first.wallMs,
      unit: '×',
      target: { atMost: 0.1 },
      note: `${seconds(first)} for one, ${seconds(four)} for four`,
    },
    {
      name: `${name}: two threads against one, with the same bytes`,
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
    return await measureIn(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
