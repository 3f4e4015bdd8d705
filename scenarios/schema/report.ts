import { resolve } from 'node:path';
import { z } from 'zod';
import type { ReportSettings } from '../../results/outcome.ts';

/** YAML reads `id: 2041` as a number; to a report it is text all the same. */
export const text: z.ZodType<string, string | number> = z
  .union([z.string(), z.number()], { error: 'must be text' })
  .transform(String);

export const filePath: z.ZodType<string, string> = z.string().min(1, 'must name a file');

export const reportSettings: z.ZodType<ReportSettings> = z
  .strictObject({
    title: text.optional(),
    laboratory: text.optional(),
    customer: text.optional(),
    item: text.optional().describe('What was tested.'),
    id: text.optional().describe("Default: made from the inputs' hashes and the time of issue."),
    testDate: text.optional(),
    deviations: text.optional().describe('Departures from the method.'),
    signatory: text.optional(),
    logo: filePath.optional().describe('A PNG, JPEG or SVG file.'),
    template: filePath.optional().describe('A Handlebars template in place of the built-in one.'),
    paper: z.enum(['A4', 'Letter', 'a4', 'letter']).optional().describe('Default A4.'),
  })
  .transform(({ paper, ...rest }) => ({
    ...rest,
    ...(paper && { paper: paper.toLowerCase() === 'a4' ? ('A4' as const) : ('Letter' as const) }),
  }));

/** The same settings with their paths taken from `folder`. */
export function locateReportFiles(report: ReportSettings, folder: string): ReportSettings {
  return {
    ...report,
    ...(report.logo && { logo: resolve(folder, report.logo) }),
    ...(report.template && { template: resolve(folder, report.template) }),
  };
}
