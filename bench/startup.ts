import { spawnSync } from 'node:child_process';
import { COMMAND, type Measurement, timeMs } from './measurement.ts';

const ROUNDS = 25;
/** Settings such as NODE_OPTIONS and NODE_EXTRA_CA_CERTS can triple the start of any node, and so hide the command's. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')));

/** Not `runNode`, whose reporter would slow a bare node and so flatter the ratio. */
function processMs(args: readonly string[]): number {
  return timeMs(() => {
    const { status, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
    if (status !== 0) throw new Error(`node ${args.join(' ')} ended with ${status}: ${stderr}`);
  });
}

export function measure(): Measurement[] {
  const helps = [['--help'], ['transform', '--help']];
  const runs = [['-e', ''], ...helps.map((args) => [COMMAND, ...args])];
  // In turn, so that a busy moment falls on all alike.
  const rounds = Array.from({ length: ROUNDS }, () => runs.map(processMs));
  const [bareMs, ...helpMs] = runs.map((_, i) => Math.min(...rounds.map((round) => round[i])));
  return helps.map((args, i) => ({
    name: `\`roadfield ${args.join(' ')}\` over a bare \`node\``,
    value: helpMs[i] / bareMs,
    unit: '×',
    target: { atMost: 2 },
    note: `${helpMs[i].toFixed(0)} ms and ${bareMs.toFixed(0)} ms`,
  }));
}
