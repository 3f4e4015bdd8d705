import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compare } from '../core/metrics/enl.ts';
import { readFarFields } from '../formats/read.ts';
import { hasReferences, SALOON_BODY, SALOON_BOXES, sharedVehicle } from './coupling/references.ts';
import { COMMAND, type Measurement, runNode } from './measurement.ts';
import { releaseCommand } from './release.ts';

/** The release runs nec2c twice, for minutes each. */
export const slow = true;

/** `transform --body` on the saloon at 600 MHz, with nothing cached. */
export async function measure(): Promise<Measurement[]> {
  const name = 'the saloon at 600 MHz with its body';
  if (!hasReferences()) return [{ name, value: Number.NaN, unit: '×', note: '../shared is not there' }];
  const scratch = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  const table = (base: string): string => sharedVehicle(`saloon/600-bumper/${base}.csv.gz`);
  const run = async (command: string): Promise<{ wallMs: number; peakMb: number; note: string }> => {
    const out = join(scratch, 'far.csv');
    const place = [`--vehicle-box=${SALOON_BOXES[600]}`, '--wheels-z=-0.4', '--ground', 'asphalt'];
    const words = [command, 'transform', table('near-absorber'), '--out', out, ...place, '--body', SALOON_BODY];
    const cost = runNode(words, { env: { ROADFIELD_CACHE: 'off' } });
    const [[reference], [far]] = await Promise.all([table('far-asphalt'), out].map((file) => readFarFields(file)));
    return { ...cost, note: `${Math.round(cost.wallMs / 1000)} s for ${compare(reference, far).enlDb.toFixed(1)} dB` };
  };
  try {
    const [now, before] = [await run(COMMAND), await run(releaseCommand(scratch))];
    const note = `${now.note}, against ${before.note}`;
    return [
      {
        name: `${name}, against the release`,
        value: before.wallMs / now.wallMs,
        unit: '×',
        target: { atLeast: 4 },
        note,
      },
      { name: `${name}: memory`, value: (now.peakMb * 2 ** 20) / 1e9, unit: 'GB', target: { atMost: 3 } },
    ];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
