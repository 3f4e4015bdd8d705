import { join } from 'node:path';
import type { Warning } from '../../core/errors.ts';
import { requestKey } from '../../core/metrics/figures/figure.ts';
import { DEFAULT_OUTDOOR } from '../../core/metrics/figures/several-antennas.ts';
import { writeAtomically, writeEach } from '../../formats/output.ts';
import { grade } from '../../results/conformity.ts';
import type { FigureSheet, FrequencyFigures } from '../../results/figures.ts';
import type { ReportSettings } from '../../results/outcome.ts';
import type { FiguresOptions } from './options.ts';
import type { FiguresPlan } from './plan.ts';

/** Gathers the frequencies' figures, and grades them against the plan's specification. */
export function sheetOf(records: readonly FrequencyFigures[], plan: FiguresPlan): FigureSheet {
  const { specification, omittedBands, calibration95Db } = plan;
  const frequencies = records.toSorted((a, b) => a.frequencyHz - b.frequencyHz);
  const requests = specification?.bands.flatMap(({ limits }) => limits.map(({ request }) => request)) ?? [];
  return {
    frequencies,
    specified: [...new Map(requests.map((request) => [requestKey(request), request])).values()],
    outdoor: specification?.outdoor ?? DEFAULT_OUTDOOR,
    calibration95Db,
    conformity: specification && grade(specification, frequencies, omittedBands),
  };
}

/** Writes the workbook and the JUnit file, where the options ask for them or for a report. Gives their paths. */
export async function writeSheet(
  sheet: FigureSheet,
  options: FiguresOptions & { readonly report?: ReportSettings & { readonly dir: string } },
  warnings: readonly Warning[],
  seconds: number,
): Promise<string[]> {
  const { report } = options;
  const {
    workbook = report && join(report.dir, 'report.xlsx'),
    junit = report && sheet.conformity && join(report.dir, 'junit.xml'),
  } = options;
  await writeEach(
    async () => {
      if (workbook === undefined) return;
      const { renderWorkbook } = await import('../../reports/figures/workbook.ts');
      await writeAtomically(workbook, await renderWorkbook(sheet, report, warnings));
    },
    async () => {
      if (junit === undefined) return;
      const { renderConformityJunit } = await import('../../reports/figures/junit.ts');
      await writeAtomically(junit, renderConformityJunit(sheet.conformity?.checks ?? [], seconds));
    },
  );
  return [workbook, junit].filter((path) => path !== undefined);
}
