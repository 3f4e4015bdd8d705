import { createHash } from 'node:crypto';
import type { Provenance, ReportSettings } from '../results/outcome.ts';
import type { PageFurniture } from './pdf.ts';
import { distinct } from './text.ts';

/** Who and what a report is for. What the user did not state stays undefined. */
export interface Identity extends PageFurniture {
  readonly laboratory?: string;
  readonly customer?: string;
  readonly item?: string;
  readonly testDate?: string;
  /** YYYY-MM-DD, in UTC. */
  readonly issueDate: string;
  readonly deviations?: string;
  readonly signatory?: string;
  readonly version: string;
}

interface Origin {
  readonly report: ReportSettings;
  readonly provenance: Provenance;
}

/** SOURCE_DATE_EPOCH fixes the time, and with it every byte of the HTML. */
function timeOfIssue(): Date {
  const fixed = process.env.SOURCE_DATE_EPOCH ?? '';
  return /^\d{1,11}$/.test(fixed) ? new Date(1000 * Number(fixed)) : new Date();
}

/** One report may cover several scenarios: the first to give a setting decides it. */
export function firstSetting<Key extends keyof ReportSettings>(
  origins: readonly Origin[],
  key: Key,
): ReportSettings[Key] {
  return origins.find(({ report }) => report[key])?.report[key];
}

export function identify(origins: readonly Origin[], defaultTitle: string): Identity {
  const every = (key: keyof ReportSettings): string | undefined =>
    distinct(origins.flatMap(({ report }) => report[key] || [])).join('; ') || undefined;
  const issued = timeOfIssue().toISOString();
  const digest = createHash('sha256').update(issued);
  for (const { provenance } of origins) digest.update(JSON.stringify(provenance));
  const issueDate = issued.slice(0, 10);
  const serial = digest.digest('hex').slice(0, 10).toUpperCase();
  return {
    title: firstSetting(origins, 'title') ?? defaultTitle,
    id: firstSetting(origins, 'id') ?? `RF-${issueDate.replaceAll('-', '')}-${serial}`,
    paper: firstSetting(origins, 'paper') ?? 'A4',
    laboratory: every('laboratory'),
    customer: every('customer'),
    item: every('item'),
    testDate: every('testDate'),
    issueDate,
    deviations: every('deviations'),
    signatory: every('signatory'),
    version: origins[0].provenance.version,
  };
}
