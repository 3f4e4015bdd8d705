import { sum } from 'd3-array';
import type { Outcome } from '../results/outcome.ts';
import { type Block, paragraph, type Section } from './blocks.ts';
import { calibrationTable } from './figures/calibration-table.ts';
import { conformityHeadline, conformitySection, conformitySummary } from './figures/conformity-section.ts';
import { figuresSections, figuresSummary } from './figures/figures-section.ts';
import { DECISION_RULE } from './figures/words.ts';
import { type Focus, focusOf } from './focus.ts';
import { identify } from './identity.ts';
import type { Page } from './page.ts';
import { correctionTable, errorsFigure, floorsTable, frequencyFigure } from './sections/accuracy.ts';
import { budgetSection } from './sections/budget.ts';
import { METHOD, methodSection, repeatSection } from './sections/closing.ts';
import { azimuthFigure } from './sections/cuts.ts';
import { diagnosticsSection } from './sections/diagnostics.ts';
import { enlTable } from './sections/enl-table.ts';
import {
  doubts,
  gradedHeadline,
  measuredHeadline,
  scenariosTable,
  WHAT_SCENARIOS_TEST,
  whatWasTested,
} from './sections/front.ts';
import { gainChangeTable } from './sections/gain-change.ts';
import { patternsSection } from './sections/patterns.ts';
import { radiationSection } from './sections/radiation.ts';
import { setupSection } from './sections/setup.ts';
import { trustSection } from './sections/trust.ts';
import { horizonTable, vehicleSection } from './sections/vehicle.ts';
import { counted } from './text.ts';

/** From the most to the least: how much of each scenario a report draws. */
export const DETAILS = ['all', 'main', 'tables', 'results'] as const;
export type Detail = (typeof DETAILS)[number];

/** The figures that stay when a report of many scenarios has no room for all. */
const MAIN_FIGURES = new Set(['sketch', 'azimuth-cut', 'elevation-cut', 'frequency', 'errors', 'limits']);

/** Rows of results that fit on page one beside a plot. */
const FRONT_ROWS = 9;
const MOST_ROWS = 240;

function overview(outcome: Outcome, focus: Focus | undefined): Block[] {
  const { figures } = outcome;
  const customer = figures?.conformity
    ? [conformitySummary(figures.conformity)]
    : figures
      ? figuresSummary(figures)
      : [];
  if (customer.length > 0) return [...whatWasTested(outcome), ...customer, ...doubts(outcome)];
  const band = frequencyFigure(outcome);
  const words = [
    ...whatWasTested(outcome),
    ...(outcome.results.length > 0
      ? [enlTable(outcome, FRONT_ROWS)]
      : [...(focus ? horizonTable(focus, [focus.at]) : []), ...correctionTable(outcome)]),
    ...gainChangeTable(outcome),
    ...doubts(outcome),
  ];
  const lines = sum(words, (block) => (block.type === 'table' ? 3 + block.rows.length : 2));
  return [...words, ...(band.length > 0 || !focus ? band : azimuthFigure(focus, focus.ground, lines <= 13 ? 16 : 10))];
}

function sectionsOf(outcome: Outcome, focus: Focus | undefined, front: readonly Block[]): Section[] {
  const { results } = outcome;
  const accuracy = [
    ...floorsTable(outcome),
    ...calibrationTable(results),
    ...(results.length > 0 ? correctionTable(outcome) : []),
    ...(focus ? errorsFigure(focus) : []),
    ...(results.length > FRONT_ROWS ? [enlTable(outcome, MOST_ROWS)] : []),
  ];
  const cutShown = front.some((block) => block.type === 'figure' && block.key === 'azimuth-cut');
  return [
    ...(outcome.figures ? [conformitySection(outcome.figures), ...figuresSections(outcome.figures)] : []),
    setupSection(outcome, focus),
    { key: 'accuracy', title: 'Accuracy', blocks: accuracy },
    budgetSection(outcome),
    trustSection(outcome, focus),
    ...(focus
      ? [patternsSection(focus, !cutShown), vehicleSection(focus), radiationSection(focus), diagnosticsSection(focus)]
      : []),
  ];
}

/** Builds every section once. The function returned lays them out as a page, in more or less detail. */
export function compose(outcomes: readonly Outcome[]): (detail: Detail) => Page {
  const rows = outcomes.flatMap((outcome) => outcome.results);
  const graded = rows.length > 0;
  const parts = outcomes.map((outcome) => {
    const focus = focusOf(outcome);
    const front = overview(outcome, focus);
    return { outcome, focus, front, sections: sectionsOf(outcome, focus, front) };
  });
  const identity = identify(
    outcomes,
    graded ? 'Validation of a near-field reconstruction' : 'Vehicle pattern from a near-field scan',
  );
  const single = parts.length === 1 ? parts[0] : undefined;
  const conformity = single?.outcome.figures?.conformity;
  const common = {
    ...identity,
    // An emulated test takes place as it is run. Only the user knows when a real one did.
    testDate: identity.testDate ?? (graded ? identity.issueDate : undefined),
    item:
      identity.item ??
      (single
        ? graded
          ? `Scenario “${single.outcome.name}”`
          : single.outcome.name
        : counted(parts.length, 'scenario')),
    kind: graded || conformity ? 'Test report' : 'Measurement report',
    method: METHOD,
    verdict: conformity
      ? conformityHeadline(conformity, outcomes[0].warnings.length > 0)
      : graded
        ? gradedHeadline(rows)
        : measuredHeadline(outcomes[0], parts[0].focus),
    closing: [
      methodSection(graded, identity.deviations, outcomes, conformity && DECISION_RULE),
      repeatSection(outcomes),
    ],
  };
  return (detail) => {
    const kept = (block: Block): boolean =>
      block.type !== 'figure' || detail === 'all' || (detail === 'main' && MAIN_FIGURES.has(block.key));
    const trimmed = (sections: readonly Section[]): Section[] =>
      sections
        .filter(({ key }) => detail !== 'results' || key === 'results')
        .filter(({ key }) => detail !== 'tables' || key !== 'patterns')
        .map((section) => ({ ...section, blocks: section.blocks.filter(kept) }));
    const advice = single ? '' : ' Run a scenario alone for its whole report.';
    const note =
      detail === 'all'
        ? []
        : [
            paragraph(
              `To keep this file under 3 MB, ${detail === 'main' ? 'some' : 'the'} plots are left out.${advice}`,
            ),
          ];
    if (single)
      return { ...common, summary: [...single.front, ...note], chapters: [{ sections: trimmed(single.sections) }] };
    return {
      ...common,
      summary: [...(graded ? [WHAT_SCENARIOS_TEST] : []), scenariosTable(outcomes), ...note],
      chapters: parts.map(({ outcome, front, sections }) => ({
        title: outcome.name,
        sections: trimmed([{ key: 'results', title: 'Results', blocks: front }, ...sections]),
      })),
    };
  };
}
