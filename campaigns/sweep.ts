import { join } from 'node:path';
import type { Warning } from '../core/errors.ts';
import { writeAtomically, writeEach } from '../formats/output.ts';
import type { WrittenReport } from '../reports/publish.ts';
import type { CampaignResult } from '../results/campaign.ts';
import { writeResultsFile } from '../results/results-file.ts';
import { renderCsv } from './csv.ts';
import { type Campaign, loadCampaign } from './plan/campaign.ts';
import { type RunOptions, runCampaign } from './run.ts';

export interface SweepOptions extends RunOptions {
  /** Whether to print report.pdf too. Default true. */
  readonly pdf?: boolean;
}

export interface SweepResult extends CampaignResult {
  /** Whether every case was computed and is within its limits. */
  readonly pass: boolean;
  /** With no `pdf` where one was asked for, a warning says why. */
  readonly files: { readonly results: string; readonly csv: string; readonly html: string; readonly pdf?: string };
  /** Of the report. Each case has its own. */
  readonly warnings: readonly Warning[];
}

/** The results.json of `validate`, in which each entry also says which case it is from. */
async function writeResults(path: string, { axes }: Campaign, result: CampaignResult, pass: boolean): Promise<void> {
  const valuesAt = (choices: readonly (number | null)[]): Record<string, unknown> =>
    Object.fromEntries(
      axes.flatMap(({ key, numbers, values }, i) =>
        choices[i] === null ? [] : [[key, (numbers ?? values)[choices[i]]]],
      ),
    );
  const gathered = <T>(pick: (one: CampaignResult['cases'][number]) => readonly T[]): T[] =>
    result.cases.flatMap((one) => {
      const origin = { case: one.number, varied: valuesAt(one.choices) };
      return pick(one).map((entry) => ({ ...entry, ...origin }));
    });
  await writeResultsFile(
    path,
    gathered(({ results }) => results),
    {
      pass,
      failedCases: gathered(({ error }) => (error === undefined ? [] : [{ error }])),
      settings: result.settings.map(({ choices, verdict, worst }) => ({
        varied: valuesAt(choices),
        verdict,
        worst: worst && { case: worst.caseNumber, method: worst.row.method, enlDb: worst.row.enlDb },
      })),
      budgets: gathered(({ budgets = [] }) => budgets),
      warnings: gathered(({ warnings }) => warnings),
      provenance: [{ campaign: result.name, ...result.provenance }],
    },
  );
}

/** All that `roadfield sweep` does: runs a campaign, and writes results.json, results.csv and the report into `out`. */
export async function sweep(campaignOrPath: Campaign | string, options: SweepOptions): Promise<SweepResult> {
  const campaign = typeof campaignOrPath === 'string' ? await loadCampaign(campaignOrPath) : campaignOrPath;
  const [results, csv] = [join(options.out, 'results.json'), join(options.out, 'results.csv')];
  const result = await runCampaign(campaign, options);
  const pass = result.cases.every((one) => one.error === undefined && one.results.every((row) => row.pass));
  const { writeCampaignReport } = await import('../reports/campaign.ts');
  let written!: WrittenReport;
  await writeEach(
    () => writeResults(results, campaign, result, pass),
    () => writeAtomically(csv, renderCsv(result)),
    async () => {
      written = await writeCampaignReport(result, options.out, { pdf: options.pdf });
    },
  );
  const { warnings, ...report } = written;
  return { ...result, pass, files: { results, csv, ...report }, warnings };
}
