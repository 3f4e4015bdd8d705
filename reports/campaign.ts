import { group } from 'd3-array';
import type { CampaignResult } from '../results/campaign.ts';
import { notice, paragraph } from './blocks.ts';
import { loadBranding } from './branding.ts';
import { identify } from './identity.ts';

import { type Headline, type Page, renderPage } from './page.ts';
import { publish, type ReportOptions, type WrittenReport } from './publish.ts';
import { caseLabel, settingsTable, worstCasesTable } from './sections/campaign-tables.ts';
import { trendFigures } from './sections/campaign-trends.ts';
import { METHOD, methodSection, repeatSection } from './sections/closing.ts';
import { rowFigures } from './sections/front.ts';
import { counted, listed } from './text.ts';
import { decidingRows, verdictOf, worstRow } from './verdict.ts';

function headline({ cases, settings }: CampaignResult): Headline {
  const rows = cases.flatMap((each) => each.results);
  const broken = cases.filter((each) => each.error !== undefined).length;
  const lost = broken ? ` ${broken} of ${counted(cases.length, 'case')} could not be computed.` : '';
  if (rows.length === 0) return { state: 'fail', word: 'No results', text: lost.trim(), figures: [] };
  const figures = rowFigures(worstRow(decidingRows(rows)));
  const worst = ' The figures are those of the worst case.';
  if (verdictOf(rows) === 'ungraded') {
    return {
      state: broken ? 'fail' : 'ungraded',
      word: 'No limit set',
      text: `Nothing is graded.${lost}${worst}`,
      figures,
    };
  }
  const met = settings.filter((setting) => setting.verdict === 'meets').length;
  const text = `${met} of ${counted(settings.length, 'setting')} ${met === 1 ? 'meets' : 'meet'} the limit.${lost}${worst}`;
  if (met === settings.length) return { state: 'pass', word: 'Pass', text, figures };
  if (met > 0) return { state: 'ungraded', word: 'Met in part', text, figures };
  return { state: 'fail', word: verdictOf(rows) === 'fail' ? 'Fail' : 'Incomplete', text, figures };
}

/** One line for each kind of warning, in the words of its first case. */
function warnings(result: CampaignResult): string[] {
  const all = result.cases.flatMap((each) => each.warnings.map((warning) => ({ ...warning, each })));
  return [...group(all, (warning) => warning.code).values()].map((same) => {
    const more = new Set(same.map((warning) => warning.each)).size - 1;
    return `${caseLabel(result, same[0].each)}${more ? `, and ${more} more` : ''}: ${same[0].message}`;
  });
}

function campaignPage(result: CampaignResult): Page {
  const { name, description, varied, cases } = result;
  const identity = identify([result], 'Validation campaign');
  const keys = varied.map(({ key, labels }) => `${key} (${counted(labels.length, 'value')})`);
  const tested = `An emulated range was graded in ${counted(cases.length, 'case')}${keys.length ? `, varying ${listed(keys, 8)}` : ''}. In each, the pattern predicted from the truncated scan was compared with an independent reference. The difference is the equivalent noise level (ENL): lower is better.`;
  const rows = cases.flatMap((each) => each.results);
  const bodiless = rows.length > 0 && rows.every((row) => !row.coupling) && rows.some((row) => row.truncation);
  const scope = bodiless
    ? ' The reference has no body in it, so this tests truncation only, not coupling between ground and body.'
    : '';
  const broken = cases
    .filter((each) => each.error !== undefined)
    .map((each) => `${caseLabel(result, each)}: ${each.error}`);
  const [first, ...others] = trendFigures(result);
  return {
    ...identity,
    testDate: identity.testDate ?? identity.issueDate,
    item: identity.item ?? `Campaign “${name}”`,
    kind: 'Campaign report',
    method: METHOD,
    verdict: headline(result),
    summary: [
      ...(description ? [paragraph(description.trim())] : []),
      paragraph(tested + scope, 'What was tested.'),
      ...settingsTable(result),
      ...(first ? [first] : []),
    ],
    chapters: [
      {
        sections: [
          { key: 'trends', title: 'ENL against the other keys', blocks: others },
          { key: 'worst', title: 'The worst cases', blocks: worstCasesTable(result) },
          {
            key: 'doubts',
            title: 'Failures and warnings',
            blocks: [
              ...notice('Cases that could not be computed', broken, 30),
              ...notice('Warnings', warnings(result), 30),
            ],
          },
        ],
      },
    ],
    closing: [methodSection(true, identity.deviations), repeatSection([result])],
  };
}

/** Writes a campaign's report into `dir`: report.html, and report.pdf where a browser is found. */
export async function writeCampaignReport(
  result: CampaignResult,
  dir: string,
  options: ReportOptions = {},
): Promise<WrittenReport> {
  const branding = await loadBranding(result.report);
  const page = campaignPage(result);
  return publish(renderPage(page, branding), page, dir, options);
}
