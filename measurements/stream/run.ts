// Takes the frequencies of a measurement through `transformFrequency`, with only a few in memory at a time.
import { deserialize } from 'node:v8';
import { formatFrequency } from '../../core/units.ts';
import type { Assessed } from '../figures/assess.ts';
import { planAt } from '../figures/plan.ts';
import type { TransformProgress } from '../transform-file-options.ts';
import { type Failure, failureOf } from './failures.ts';
import { type Piece, type Task, transformFrequency } from './frequency.ts';
import { digestOf, type Journal } from './journal.ts';
import type { ListedScan } from './scans.ts';
import type { Workers } from './workers.ts';

export type Job = Omit<Task, 'scans' | 'goOn'>;

interface Placed extends ListedScan {
  readonly index: number;
  readonly place: string;
  readonly at: string;
}

function byFrequency(scans: readonly ListedScan[]): Placed[][] {
  const groups = new Map<number, Placed[]>();
  for (const [index, scan] of scans.entries()) {
    const { frequencyHz, port } = scan.head;
    const place = `${formatFrequency(frequencyHz)}${port === undefined ? '' : `, port ${port}`}`;
    const group = groups.get(frequencyHz) ?? [];
    group.push({ ...scan, index, place, at: scans.length > 1 ? `at ${place}: ` : '' });
    groups.set(frequencyHz, group);
  }
  return [...groups.values()];
}

/** With `failures`, a scan that cannot be read is put there, and not thrown. */
async function taskOf(group: readonly Placed[], job: Job, failures?: Failure[]): Promise<Task> {
  const scans: Task['scans'][number][] = [];
  for (const scan of group) {
    const { index, path, at } = scan;
    try {
      scans.push({ index, path, at, near: await scan.read() });
    } catch (error) {
      if (!failures) throw error;
      failures.push(failureOf(error, scan));
    }
  }
  return { ...job, plan: job.plan && planAt(job.plan, group[0].head.frequencyHz), scans, goOn: failures !== undefined };
}

/** In turn, and stopping at the first failure. The results are in the order of the scans. */
export async function runInMemory(
  scans: readonly ListedScan[],
  job: Job,
  onProgress?: (message: string) => void,
): Promise<{ pieces: Piece[]; results: Assessed[] }> {
  const [pieces, results]: [Piece[], Assessed[]] = [[], []];
  for (const group of byFrequency(scans)) {
    for (const { place, at, index } of group) if (at) onProgress?.(`${place} (${index + 1} of ${scans.length})`);
    const made = await transformFrequency(await taskOf(group, job));
    pieces.push(made.piece);
    for (const [i, { index }] of made.piece.products.entries()) results[index] = made.results[i];
  }
  return { pieces, results };
}

/**
 * High frequencies take far longer than low ones. In this order they are mixed, so the pace so far tells the rest. The
 * `spared` lowest come last, so that no thread waits long for the others to end.
 */
function evenlyMixed(count: number, spared: number): number[] {
  const rank = (i: number): number => (i < spared ? 1 + i : ((count - 1 - i) * 0.618034) % 1);
  return Array.from({ length: count }, (_, i) => i).sort((a, b) => rank(a) - rank(b));
}

/** Several at a time, and going on after a failure. */
export async function runStreamed(
  scans: readonly ListedScan[],
  job: Job,
  workers: Workers,
  journal: Journal | undefined,
  onAdvance?: (progress: TransformProgress) => void,
): Promise<Piece[]> {
  const groups = byFrequency(scans);
  const counts = { total: groups.length, done: 0, reused: 0, failed: 0 };
  onAdvance?.({ ...counts });
  const [pieces, waiting, startMs] = [[] as Piece[], evenlyMixed(groups.length, 2 * workers.count), performance.now()];
  const pieceOf = async (task: Task): Promise<Piece> => {
    const digest = journal ? digestOf(task) : '';
    const earlier = journal?.find(digest);
    if (earlier) counts.reused++;
    const bytes = earlier ? undefined : await workers.run(task);
    return bytes ? (journal?.keep(digest, bytes) ?? deserialize(bytes)) : (earlier as Piece);
  };
  const work = async (): Promise<void> => {
    for (let next = waiting.shift(); next !== undefined; next = waiting.shift()) {
      const [group, failures] = [groups[next], [] as Failure[]];
      const task = await taskOf(group, job, failures);
      const piece = await pieceOf(task).catch((error: unknown): Piece => {
        if (job.options.solver?.signal?.aborted) throw error;
        failures.push(...task.scans.map((scan) => failureOf(error, { ...scan, head: scan.near })));
        return { products: [], failures: [], warnings: [] };
      });
      pieces[next] = { ...piece, failures: [...failures, ...piece.failures] };
      counts.failed += Number(pieces[next].failures.length > 0);
      const computed = ++counts.done - counts.reused;
      const pace = (performance.now() - startMs) / 1000 / computed;
      onAdvance?.({
        ...counts,
        ...(computed >= workers.count && { secondsLeft: pace * (counts.total - counts.done) }),
      });
    }
  };
  try {
    // One more than there are threads, so that the next frequency is read while they work.
    await Promise.all(Array.from({ length: workers.count + Number(workers.count > 1) }, work));
    return pieces;
  } finally {
    waiting.length = 0;
  }
}
