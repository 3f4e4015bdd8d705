import { type Figure, figureTitle, groundPhrase } from '../core/metrics/figures/figure.ts';
import { formatFrequency } from '../core/units.ts';
import {
  boundedText,
  checkFinding,
  checkName,
  DECISION_WORDS,
  portsText,
  tallyText,
} from '../reports/figures/words.ts';
import { oneLine } from '../reports/text.ts';
import { decidingPoint } from '../results/conformity.ts';
import type { Conformity, FigureSheet, FrequencyFigures } from '../results/figures.ts';

const MOST_LINES = 20;

/** For even arrival: over the ground that was asked for, or in free space. */
function correlationsOf({ figures }: FrequencyFigures, ground: string | undefined): Figure[] {
  return figures.filter((each) => each.figure === 'correlation' && each.arrival === 'even' && each.ground === ground);
}

/** The keys that figures add at the top of `transform --json`. */
export function figuresJson({ frequencies, conformity }: FigureSheet, ground: string | undefined): object {
  const several = frequencies.filter(({ ports }) => ports.length > 1);
  const correlations = several.flatMap((record) =>
    correlationsOf(record, ground).map(({ ports, value, interval95 }) => ({
      ports,
      frequencyHz: record.frequencyHz,
      envelope: value,
      envelope95: interval95,
    })),
  );
  const together = several.flatMap(({ frequencyHz, figures }) =>
    figures.filter(({ ports }) => ports.length > 1).map((figure) => ({ frequencyHz, ...figure })),
  );
  const checks = conformity?.checks.map(({ points, request, ...check }) => ({
    ...request,
    ...check,
    frequencies: points.length,
    worst: decidingPoint({ points }) ?? null,
  }));
  return {
    ...(new Set(frequencies.flatMap(({ ports }) => ports)).size > 1 && { correlations, together }),
    ...(conformity && { conformity: { ...conformity, checks } }),
  };
}

/** The lines that one port's figures add to its summary, by their labels. */
export function figureLines(
  figures: readonly Figure[] = [],
  ground: string | undefined,
): Record<string, string | undefined> {
  const line = (name: Figure['figure'], over: string | undefined, band?: string): string | undefined => {
    const found = figures.find(
      (each) => each.figure === name && each.ground === over && !each.polarisation && each.thetaDeg?.join() === band,
    );
    return (
      found &&
      `${boundedText(found, found)}: ${figureTitle(found).replace(/^./, (letter) => letter.toLowerCase())} ${groundPhrase(found)}`
    );
  };
  return {
    radiated: line('efficiency', undefined),
    peak: line('peak-gain', ground),
    horizon: line('average-gain', ground, '60,90'),
  };
}

const capped = (lines: readonly string[]): string[] =>
  lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), `  and ${lines.length - MOST_LINES} more`] : [...lines];

function conformityLines(conformity: Conformity): string[] {
  const { checks, decision, specification } = conformity;
  const missed = ['fail', 'undecided'].flatMap((word) =>
    checks.filter((check) => check.decision === word && check.points.length > 0),
  );
  const unmeasured = new Set(
    checks.flatMap(({ band, cause, points }) =>
      points.length > 0 ? [] : `  undecided ${oneLine(`${band}: ${cause}`)}`,
    ),
  );
  return [
    `${DECISION_WORDS[decision]} against ${oneLine(specification)}. ${tallyText(conformity)}`,
    ...capped(
      missed.map(
        (check) =>
          `  ${check.decision.padEnd(10)}${oneLine(`${check.band}: ${checkName(check)}: ${checkFinding(check)}`)}`,
      ),
    ),
    ...capped([...unmeasured]),
    ...(unmeasured.size > 0 && conformity.bands.length > 1 ? ['  --bands grades only the bands that it names.'] : []),
  ];
}

/** What follows the summaries: each pair's highest correlation, and the decisions. */
export function figuresText({ frequencies, conformity }: FigureSheet, ground: string | undefined): string {
  const all = frequencies.flatMap((record) =>
    correlationsOf(record, ground).map((figure) => ({ ...figure, frequencyHz: record.frequencyHz })),
  );
  const highest = new Map<string, string>();
  for (const each of all.sort((a, b) => b.value - a.value)) {
    const pair = portsText(each.ports);
    if (!highest.has(pair))
      highest.set(pair, `  ${pair}: ${boundedText(each, each)} at ${formatFrequency(each.frequencyHz)}`);
  }
  const heading = `${frequencies.length > 1 ? 'Highest envelope' : 'Envelope'} correlation ${groundPhrase({ ground })}, for even arrival`;
  const lines = [
    ...(highest.size > 0 ? [heading, ...capped([...highest.values()])] : []),
    ...(conformity ? conformityLines(conformity) : []),
  ];
  return lines.map((line) => `${line}\n`).join('');
}
