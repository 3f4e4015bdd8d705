import { verdictOf, worstFirst } from '../reports/verdict.ts';
import type { CaseResult, SettingVerdict, VariedKey } from '../results/campaign.ts';

/** `frequency 600 MHz, range.thetaMax 110 deg`, without the keys whose choice is null. */
export function describeChoices(varied: readonly VariedKey[], choices: readonly (number | null)[]): string {
  return choices
    .flatMap((choice, i) => (choice === null ? [] : `${varied[i].key} ${varied[i].labels[choice]}`))
    .join(', ');
}

function judge(choices: SettingVerdict['choices'], cases: readonly CaseResult[]): SettingVerdict {
  let worst: SettingVerdict['worst'];
  for (const { number, results } of cases) {
    for (const row of results) if (!worst || worstFirst(row, worst.row) < 0) worst = { caseNumber: number, row };
  }
  const graded = verdictOf(worst ? [worst.row] : []);
  const failed = cases.some(({ error }) => error !== undefined);
  const verdict = graded === 'fail' ? 'misses' : failed ? 'failed' : graded === 'pass' ? 'meets' : 'no-limit';
  return { choices, verdict, ...(worst && { worst }) };
}

/** Each combination of the keys that are not `worstOver`, at its worst over those that are. */
export function judgeSettings(varied: readonly VariedKey[], cases: readonly CaseResult[]): SettingVerdict[] {
  const settings = new Map<string, { choices: (number | null)[]; members: CaseResult[] }>();
  for (const one of cases) {
    const choices = one.choices.map((choice, i) => (varied[i].worstOver ? null : choice));
    if (!settings.get(choices.join())?.members.push(one)) settings.set(choices.join(), { choices, members: [one] });
  }
  return [...settings.values()].map(({ choices, members }) => judge(choices, members));
}
