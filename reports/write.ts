import { InputError } from '../core/errors.ts';
import type { Outcome } from '../results/outcome.ts';
import { loadBranding } from './branding.ts';
import { compose, DETAILS } from './compose.ts';
import { firstSetting } from './identity.ts';
import { type RenderedPage, renderPage } from './page.ts';
import { publish, type ReportOptions, type WrittenReport } from './publish.ts';

/** Small enough to send by mail. */
const MOST_BYTES = 2_950_000;

/** Writes one report of one or more outcomes into `dir`: report.html, and report.pdf where a browser is found. */
export async function writeReport(
  outcomes: readonly Outcome[],
  dir: string,
  options: ReportOptions = {},
): Promise<WrittenReport> {
  if (outcomes.length === 0) throw new InputError('a report needs at least one outcome');
  const branding = await loadBranding({
    logo: firstSetting(outcomes, 'logo'),
    template: firstSetting(outcomes, 'template'),
  });
  const pageAt = compose(outcomes);
  let page: RenderedPage = { html: '', warnings: [] };
  for (const detail of DETAILS) {
    page = renderPage(pageAt(detail), branding);
    if (Buffer.byteLength(page.html) <= MOST_BYTES) break;
  }
  return publish(page, pageAt('results'), dir, options);
}
