import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { seededRandom } from '../core/random.ts';
import { type Measurement, runNode } from './measurement.ts';

const built = (file: string): string => JSON.stringify(new URL(`../dist/formats/${file}`, import.meta.url).href);
const SEDAN = fileURLToPath(new URL('../scenarios/data/sedan/near-absorber.csv.gz', import.meta.url));

/** Writes a table of about 200 MB with `digits` to a number, and returns how many numbers it has. */
function writeLargeTable(path: string, digits: number): number {
  const random = seededRandom(1, 'table');
  const cells = (): string => [0, 1, 2, 3].map(() => random.normal().toPrecision(digits)).join(',');
  const ring = Array.from({ length: 3600 }, (_, column) => `${column / 10},${cells()}\n`);
  const file = openSync(path, 'w');
  writeFileSync(
    file,
    '# kind: far-field\n# frequency_hz: 6e9\ntheta_deg,phi_deg,etheta_re,etheta_im,ephi_re,ephi_im\n',
  );
  let rows = 0;
  for (let bytes = 0; bytes < 200e6; rows++) {
    const text = ring.map((rest) => `${rows / 10},${rest}`).join('');
    writeFileSync(file, text);
    bytes += text.length;
  }
  closeSync(file);
  return 6 * rows * ring.length;
}

/** Each figure is of a whole process, so that start-up and a cold compiler count. */
function largeTable(folder: string, digits: number): Measurement[] {
  const path = join(folder, 'large.csv');
  const numbers = writeLargeTable(path, digits);
  const script = `const { readFields } = await import(${built('read.js')});
    const [field] = await readFields(process.argv[1]);
    console.log(1.5 * field.values.length);`;
  const runs = [0, 1].map(() => runNode(['--input-type=module', '-e', script, path]));
  if (runs.some(({ stdout }) => Number(stdout) !== numbers)) throw new Error('the large table was not read whole');
  const seconds = Math.min(...runs.map(({ wallMs }) => wallMs)) / 1000;
  const peakMb = Math.max(...runs.map((run) => run.peakMb));
  const name = `200 MB table of ${digits}-digit numbers`;
  return [
    { name: `${name}: read`, value: statSync(path).size / 1e6 / seconds, unit: 'MB/s', target: { atLeast: 50 } },
    {
      name: `${name}: peak memory over that of its numbers`,
      value: (peakMb * 2 ** 20) / (8 * numbers),
      unit: '×',
      target: { atMost: 3 },
      note: `${peakMb.toFixed(0)} MiB, Node itself included`,
    },
  ];
}

function transformFiles(folder: string): Measurement {
  const script = `const values = Float64Array.from({ length: 4 * 65160 }, (_, i) => Math.sin(i));
    const grid = { thetaDeg: [...Array(181).keys()], phiDeg: [...Array(360).keys()] };
    const start = performance.now();
    const [{ readFields }, { writeFields }] = await Promise.all([import(${built('read.js')}), import(${built('write.js')})]);
    await readFields(process.argv[1]);
    await writeFields(process.argv[2], { kind: 'far-field', grid, values, error95: values.subarray(0, 65160) });
    console.log(performance.now() - start);`;
  const run = (): number =>
    Number(runNode(['--input-type=module', '-e', script, SEDAN, join(folder, 'far.csv')]).stdout);
  return {
    name: "a transform's files, cold: read 40,000 gzipped rows, write 65,000 with error95",
    value: Math.min(...Array.from({ length: 5 }, run)),
    unit: 'ms',
  };
}

export function measure(): Measurement[] {
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    return [...largeTable(folder, 6), ...largeTable(folder, 17), transformFiles(folder)];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
