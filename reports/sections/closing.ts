import { PAPER_WINDOW } from '../../core/metrics/enl.ts';
import type { Outcome, Provenance } from '../../results/outcome.ts';
import { type Block, paragraph, type Section } from '../blocks.ts';
import { PAPER } from '../paper.ts';
import { distinct, listed, short, thetaRange } from '../text.ts';

export const METHOD = 'Spherical near field, ground by image theory';

const PROCEDURE = `The near field on a truncated sphere is transformed to the free-space pattern, and each ground is then applied by image theory at the height of the wheels, after ${PAPER}. θ runs from the zenith, and φ from the nose towards the left side. The time factor is exp(+jωt).`;

const ENL =
  "The equivalent noise level is the rms difference between two azimuth cuts, each averaged in power over the window of θ, in dB from the reference's peak. It does not see phase. The complex ENL does: it is the rms length of the complex difference over all the window's directions.";

const GRADED =
  'Simple acceptance, with no guard band: a result passes when its unrounded ENL is at or under its limit, and the margin is the limit minus the ENL. No uncertainty is taken off. A result also fails for any cause stated beside it. One without a limit is not graded. The whole passes when no result fails.';

const UNGRADED = 'None applies: there is no reference and no limit, so this report makes no statement of conformity.';

/** How an outcome's set-up departs from the one that the method was published for. */
function departures({ setup, window }: Outcome): string[] {
  return [
    setup.radiusM !== 4 && `a radius of ${short(setup.radiusM)} m in place of 4 m`,
    setup.stepDeg !== 1 && `a step of ${short(setup.stepDeg)}° in place of 1°`,
    setup.thetaMaxDeg !== 110 && `a scan to θ = ${short(setup.thetaMaxDeg)}° in place of 110°`,
    window.join() !== PAPER_WINDOW.join() && `a window of ${thetaRange(window)} in place of 70–90°`,
  ].filter((text) => text !== false);
}

export function methodSection(
  graded: boolean,
  deviations: string | undefined,
  outcomes: readonly Outcome[] = [],
  rule: string = graded ? GRADED : UNGRADED,
): Section {
  const found = distinct(outcomes.flatMap(departures));
  const range = found.length ? ` Against the paper's range, the set-up has ${listed(found, 10)}.` : '';
  return {
    key: 'method',
    title: 'Method and decision rule',
    blocks: [
      paragraph(PROCEDURE, 'Method.'),
      paragraph(ENL, 'ENL.'),
      paragraph(rule, 'Decision rule.'),
      paragraph(`${deviations ?? 'None stated.'}${range && `\n${range.trim()}`}`, 'Deviations.'),
    ],
  };
}

/** A listing longer than this would be most of the report. */
const MOST_LINES = 600;

function record({ version, settings, seeds, inputs }: Provenance, name?: string): Block[] {
  const lines = settings.trimEnd().split('\n');
  const rest = lines.length > MOST_LINES ? [`# … ${lines.length - MOST_LINES} more lines`] : [];
  const seedList = Object.entries(seeds).map(([what, seed]) => `${what} ${seed}`);
  const facts = [
    ...(name ? [{ label: 'Scenario', value: name }] : []),
    { label: 'Version', value: `roadfield ${version}` },
    { label: 'Seeds', value: seedList.join(', ') || 'none' },
    ...inputs.map((input) => ({ label: 'Input', value: `${input.name}\nSHA-256 ${input.sha256}` })),
  ];
  return [
    { type: 'facts', facts },
    { type: 'listing', lines: [...lines.slice(0, MOST_LINES), ...rest] },
  ];
}

export function repeatSection(origins: readonly { readonly name: string; readonly provenance: Provenance }[]): Section {
  return {
    key: 'repeat',
    title: 'To repeat this',
    blocks: [
      paragraph(
        'The same version, settings, seeds and input files give the same numbers. The settings are listed last.',
      ),
      ...origins.flatMap(({ name, provenance }) => record(provenance, origins.length > 1 ? name : undefined)),
    ],
  };
}
