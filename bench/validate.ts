import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { COMMAND, type Measurement, runNode } from './measurement.ts';

/** `roadfield validate` on the paper's experiment, as a whole process. */
export function measure(): Measurement[] {
  const out = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    const run = (...flags: string[]): ReturnType<typeof runNode> =>
      runNode([COMMAND, 'validate', '--out', out, ...flags]);
    const plain = [run('--no-pdf'), run('--no-pdf')];
    const printed = run();
    const hasPdf = printed.stdout.includes('report.pdf');
    return [
      {
        name: 'validate without the PDF',
        value: Math.min(...plain.map(({ wallMs }) => wallMs)) / 1000,
        unit: 's',
        target: { atMost: 10 },
      },
      {
        name: 'validate without the PDF, memory',
        value: Math.max(...plain.map(({ peakMb }) => peakMb)),
        unit: 'MB',
        target: { atMost: 1024 },
      },
      {
        name: 'validate with the PDF',
        value: hasPdf ? printed.wallMs / 1000 : Number.NaN,
        unit: 's',
        ...(!hasPdf && { note: 'no browser was found' }),
      },
    ];
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}
