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

/** `transform` of one table of many frequencies and ports as whole processes, each with an empty store. */
export async function measure(): Promise<Measurement[]> {
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  const at = (name: string): string => join(folder, name);
  const run = (out: string, threads: number): ProcessCost => {
    rmSync(at('store'), { recursive: true, force: true });
    const args = [COMMAND, 'transform', at('near.csv'), ...ON_THE_ROAD, '--out', at(out), `--threads=${threads}`];
    return runNode(args, { env: { ROADFIELD_CACHE: at('store') } });
  };
  try {
    await writeBand(at('near.csv'), FEW, 1);
    const first = run('two.csv', 2);
    await writeBand(at('near.csv'), FEW, 4);
    const [single, few] = [run('one.csv', 1), run('two.csv', 2)];
    if (!sameFiles([at('one.csv'), at('two.csv')])) throw new Error('the threads changed a result');
    await writeBand(at('near.csv'), MANY, 4);
    const many = run('two.csv', 2);
    const seconds = ({ wallMs }: ProcessCost): string => `${(wallMs / 1000).toFixed(1)} s`;
    const gigabytes = (name: string): string => `${(statSync(at(name)).size / 1e9).toFixed(1)} GB`;
    return [
      {
        name: `${MANY} frequencies, 4 ports: memory`,
        value: many.peakMb,
        unit: 'MB',
        target: { atMost: 2048 },
        note: `${few.peakMb.toFixed(0)} MB for ${FEW}`,
      },
      {
        name: `${MANY} frequencies, 4 ports: time`,
        value: many.wallMs / 1000,
        unit: 's',
        note: `${gigabytes('near.csv')} in, ${gigabytes('two.csv')} out`,
      },
      {
        name: `${FEW} frequencies: a further port over the first`,
        value: (few.wallMs - first.wallMs) / 3 / first.wallMs,
        unit: '×',
        target: { atMost: 0.1 },
        note: `${seconds(first)} for one, ${seconds(few)} for four`,
      },
      {
        name: `${FEW} frequencies, 4 ports: two threads against one, with the same bytes`,
        value: single.wallMs / few.wallMs,
        unit: '×',
        target: { atLeast: 1.7 },
        note: `${seconds(few)} against ${seconds(single)}`,
      },
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
