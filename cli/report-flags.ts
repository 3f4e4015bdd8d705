import { type Command, Option } from 'commander';
import { InputError } from '../core/errors.ts';
import type { TransformFileOptions } from '../measurements/transform-file.ts';
import type { ReportSettings } from '../results/outcome.ts';

export interface ReportFlags extends Omit<ReportSettings, 'id'> {
  readonly report?: string;
  readonly reportId?: string;
  readonly pdf: boolean;
}

function paper(text: string): ReportSettings['paper'] {
  const size = (['A4', 'Letter'] as const).find((name) => name.toLowerCase() === text.toLowerCase());
  if (!size) throw new InputError(`--paper: "${text}" must be A4 or Letter`);
  return size;
}

export function addReportFlags(command: Command): Command {
  const options = [
    new Option('--report <DIR>', 'write report.html and report.pdf there'),
    new Option('--no-pdf', 'write the report as HTML only'),
    new Option('--title <TEXT>', "the report's title"),
    new Option('--laboratory <TEXT>', 'who measured'),
    new Option('--customer <TEXT>', 'for whom'),
    new Option('--item <TEXT>', 'what was measured'),
    new Option('--test-date <TEXT>', 'when'),
    new Option('--deviations <TEXT>', 'departures from the method'),
    new Option('--signatory <TEXT>', 'who will sign'),
    new Option('--report-id <TEXT>', "default: made from the inputs' hashes and the time"),
    new Option('--logo <FILE>', 'a PNG, JPEG or SVG'),
    new Option('--template <FILE>', 'a Handlebars template in place of the built-in one'),
    new Option('--paper <SIZE>', 'A4 (default) or Letter').argParser(paper),
  ];
  for (const option of options) command.addOption(option.helpGroup('Report:'));
  return command;
}

export function reportFrom(flags: ReportFlags): TransformFileOptions['report'] {
  const { title, laboratory, customer, item, testDate, deviations, signatory, logo, template } = flags;
  const texts = { title, laboratory, customer, item, testDate, deviations, signatory, id: flags.reportId };
  const given = Object.entries({ ...texts, logo, template, paper: flags.paper }).filter(([, value]) => value);
  if (flags.report !== undefined) return { ...Object.fromEntries(given), dir: flags.report, pdf: flags.pdf };
  if (given.length > 0) throw new InputError(`the report's ${given[0][0]} was given, but no --report DIR`);
  return undefined;
}
