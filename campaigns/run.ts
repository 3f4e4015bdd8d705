import { availableParallelism } from 'node:os';
import { InputError } from '../core/errors.ts';
import { loadBranding } from '../reports/branding.ts';
import { counted } from '../reports/text.ts';
import type { CampaignResult, CaseResult } from '../results/campaign.ts';
import { toYaml, VERSION } from '../results/provenance.ts';
import { compute } from './compute.ts';
import type { CaseOutcome } from './outcome.ts';
import { caseCount } from './plan/axis.ts';
import type { Campaign } from './plan/campaign.ts';
import {
  caseDocument,
  caseScenario,
  combinations,
  type PlannedCase,
  planCase,
  type RefusedCase,
} from './plan/cases.ts';
import { InputFiles } from './plan/input-files.ts';
import { type CampaignProgress, Pace } from './progress.ts';
import { parseRedisUrl } from './queue/address.ts';
import { describeChoices, judgeSettings } from './settings.ts';
import { CaseStore } from './store.ts';
import { type CaseThread, openCaseThread, threadCount } from './threads/case-thread.ts';
import type { Work } from './work.ts';

export interface RunOptions {
  /** Finished cases are kept in this folder's `cases`, and those found there are not computed again. */
  readonly out: string;
  /** Default: one for each core, but no more than one for each GiB of memory. */
  readonly threads?: number;
  /** `redis://[[user]:password@]host[:port][/db]`, or `rediss://` for TLS. Workers then compute the cases. */
  readonly redis?: string;
  /** How long to wait for a Redis server that was lost on the way. Default 60. */
  readonly patienceS?: number;
  /** Stops the campaign, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called at the start, and after each case has been stored. */
  readonly onProgress?: (progress: CampaignProgress) => void;
  readonly onMessage?: (message: string) => void;
}

const MOST_FAILURES_SAID = 5;

const isPlanned = (one: PlannedCase | RefusedCase): one is PlannedCase => 'hash' in one;

async function runOn(
  threads: number,
  ready: readonly CaseThread[],
  campaign: Campaign,
  options: RunOptions,
): Promise<CampaignResult> {
  const { onProgress, onMessage: say = () => {} } = options;
  const varied = campaign.axes.map(({ path: _path, values: _values, ...key }) => key);
  const address = options.redis === undefined ? undefined : parseRedisUrl(options.redis);
  const inputs = new InputFiles();
  const cases = [];
  for (const choices of combinations(campaign)) cases.push(await planCase(campaign, choices, inputs));
  const [planned, refused] = [cases.filter(isPlanned), cases.filter((one): one is RefusedCase => !isPlanned(one))];
  if (planned.length === 0) {
    const [{ choices, error }] = refused;
    throw new InputError(`${campaign.label}: no case can be run. With ${describeChoices(varied, choices)}:\n${error}`);
  }
  const first = caseScenario(campaign, planned[0].choices);
  const report = { ...first.report, ...campaign.report };
  await loadBranding(report);
  const store = await CaseStore.open(options.out, [campaign.label, ...inputs.all.map(({ path }) => path)]);

  const outcomes = new Map<string, CaseOutcome>();
  /** Cases with the same inputs are computed once. */
  const waiting = new Map<string, PlannedCase[]>();
  for (const one of planned) {
    const stored = outcomes.get(one.hash) ?? (await store.read(one.hash));
    if (stored) outcomes.set(one.hash, stored);
    else if (!waiting.get(one.hash)?.push(one)) waiting.set(one.hash, [one]);
  }
  const others = outcomes.size === 0 ? await store.count() : 0;
  if (others > 0)
    say(`not used, but kept: ${counted(others, 'stored case')} of other inputs or another version of roadfield`);
  const reused = planned.filter(({ hash }) => outcomes.has(hash)).length;
  const tally = { total: cases.length, done: reused + refused.length, reused, failed: 0 };
  const fail = ({ choices }: Pick<PlannedCase, 'choices'>, error: string): void => {
    if (tally.failed++ < MOST_FAILURES_SAID) say(`failed with ${describeChoices(varied, choices)}: ${error}`);
  };
  say(`${campaign.name}: ${counted(cases.length, 'case')}, ${reused} already stored, ${waiting.size} to compute`);
  for (const one of refused) fail(one, one.error);
  onProgress?.({ ...tally });

  const pace = new Pace(performance.now());
  const { name, folder } = campaign.scenario.origin;
  const finish: Work['finish'] = async (one, outcome) => {
    await inputs.requireUnchanged(one.files);
    // A failure is not stored: its cause, such as a lack of memory, may be gone by the next run.
    if ('results' in outcome) await store.write(one.hash, outcome);
    outcomes.set(one.hash, outcome);
    for (const twin of waiting.get(one.hash) ?? []) {
      tally.done++;
      if ('error' in outcome) fail(twin, outcome.error);
    }
    waiting.delete(one.hash);
    const secondsLeft = pace.secondsLeft(performance.now(), waiting.size);
    onProgress?.({ ...tally, secondsLeft });
  };
  const inputOf: Work['inputOf'] = ({ choices, plan, files }) => {
    return { document: caseDocument(campaign, choices), name, folder, plan, files };
  };
  const distinct = [...waiting.values()].map(([one]) => one);
  const queue = address && { address, sweepId: await store.sweepId(), patienceS: options.patienceS ?? 60 };
  await compute(distinct, { inputOf, finish, say }, { threads, ready, queue, signal: options.signal });

  const results = cases.map((one, i): CaseResult => {
    const outcome = isPlanned(one) ? outcomes.get(one.hash) : { error: one.error, badInput: true };
    if (!outcome) throw new Error(`case ${i + 1} was never computed`);
    return { number: i + 1, choices: one.choices, results: [], warnings: [], budgets: [], ...outcome };
  });
  return {
    name: campaign.name,
    description: campaign.description,
    varied,
    cases: results,
    settings: judgeSettings(varied, results),
    report,
    provenance: {
      version: VERSION,
      settings: toYaml(campaign.document),
      seeds: varied.some(({ key }) => key === 'seed') ? {} : { seed: first.seed },
      inputs: inputs.all.map(({ name, sha256 }) => ({ name, sha256 })),
    },
  };
}

/** Computes every case that is not yet stored. A case that fails is recorded, and the rest go on. */
export async function runCampaign(campaign: Campaign, options: RunOptions): Promise<CampaignResult> {
  const threads = threadCount(options.threads);
  // These load on the spare cores while the cases are checked.
  const early = options.redis === undefined ? Math.min(threads, caseCount(campaign.axes), availableParallelism()) : 0;
  const ready = Array.from({ length: early }, () => openCaseThread({ eager: true }));
  try {
    return await runOn(threads, ready, campaign, options);
  } finally {
    await Promise.all(ready.map((caseThread) => caseThread.close()));
  }
}
