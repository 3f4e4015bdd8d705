import { max } from 'd3-array';
import { ABSORBER } from '../../core/grounds/ground.ts';
import { PAPER_WINDOW } from '../../core/metrics/enl.ts';
import { bodyWouldPay, couplingPart } from '../../core/metrics/trust.ts';
import { formatFrequency } from '../../core/units.ts';
import type { GroundOutcome, Outcome } from '../../results/outcome.ts';
import { type Cell, type ColumnOf, figure, paragraph, type Section, type Table, tableOf } from '../blocks.ts';
import { type Focus, referenceOf, scanEndDeg } from '../focus.ts';
import { errorLengths } from '../levels.ts';
import { groundPhrase, whereName } from '../names.ts';
import { angleAxis, domainOf, type Zone } from '../plots/axes.ts';
import { chart } from '../plots/chart.ts';
import { PENS, type Plot } from '../plots/traces.ts';
import { fixed, percent, thetaRange } from '../text.ts';
import { barred, regionText, type Trust, toleranceText, trustOf } from '../trust.ts';
import { byTheta } from './accuracy.ts';
import { caseColumns } from './enl-table.ts';

const hasTotal = (outcome: Outcome): boolean => trustOf(outcome).some(({ bar }) => bar === 'total95');

export function whatBarsCover(outcome: Outcome): string {
  return hasTotal(outcome)
    ? 'error95 covers noise and truncation; total95 adds the coupling between ground and body.'
    : 'error95 covers noise and truncation, not coupling between ground and body.';
}

/** Whether a model of the body would narrow the bars; nothing where the question does not arise. */
export function bodyAdvice(outcome: Outcome): string | undefined {
  const all = trustOf(outcome);
  const open = all.flatMap(({ levels, frequencyHz, floor }) =>
    levels?.coupling95Db === undefined
      ? []
      : [{ frequencyHz, pays: bodyWouldPay(levels, outcome.toleranceDb, floor !== ABSORBER) }],
  );
  if (open.length === 0 || all.some(({ withBody }) => withBody)) return undefined;
  const paying = open.filter(({ pays }) => pays).map(({ frequencyHz }) => frequencyHz);
  if (paying.length === 0) return 'A model of the body would not pay: coupling is not what limits the trusted region.';
  const [from, to] = [paying[0], paying[paying.length - 1]].map(formatFrequency);
  const where = paying.length === open.length ? '' : from === to ? ` at ${from}` : ` between ${from} and ${to}`;
  const how = outcome.reference === 'none' ? '--body' : 'the method eqc+body';
  return `A model of the body would pay${where}, as it narrows the bars (${how}).`;
}

/** Errors are alike in neighbouring directions, so one pattern may fall somewhat short of 95 % by chance. */
const LEAST_COVERAGE = { coverage: 0.85, totalCoverage: 0.75 } as const;
type Held = keyof typeof LEAST_COVERAGE;

const tooNarrow = (trust: Trust, held: Held): boolean => (trust[held] ?? 1) < LEAST_COVERAGE[held];
const share = (value?: number): string | undefined => (value === undefined ? undefined : percent(value));
const level = (db?: number): string | undefined => (db === undefined ? undefined : fixed(db));

const heldCell = (trust: Trust, held: Held): Cell | string | undefined =>
  tooNarrow(trust, held) ? { text: percent(trust[held] ?? 0), tone: 'error', mark: '!' } : share(trust[held]);

const group = 'Largest bar there, dB';
const PART_COLUMNS: readonly ColumnOf<Trust>[] = [
  { group, label: 'error95', cell: ({ levels }) => level(levels?.error95Db) },
  { group, label: 'Coupling', cell: ({ levels }) => level(levels?.coupling95Db) },
  { group, label: 'total95', cell: ({ levels }) => level(levels?.total95Db) },
];

export function trustTable(outcome: Outcome, most: number): Table[] {
  const known = trustOf(outcome);
  const overGround = known.filter((trust) => trust.overGround);
  const all = known.length > 12 && overGround.length > 0 ? overGround : known;
  if (all.length === 0) return [];
  const total = hasTotal(outcome);
  const table = tableOf(all.slice(0, most), [
    { label: 'Port', text: true, cell: (trust) => trust.port },
    ...caseColumns(all).filter((column) => column.label !== 'Ground'),
    {
      label: 'Ground',
      text: true,
      cell: (trust) => groundPhrase(trust.ground) + (trust.withBody ? ', with body' : ''),
    },
    { label: 'Trusted at every φ', cell: (trust) => ({ text: regionText(trust), tone: 'strong' }) },
    { label: "Paper's window", cell: () => thetaRange(PAPER_WINDOW) },
    { label: 'Of that, trusted', cell: (trust) => share(trust.windowShare) },
    ...(total ? PART_COLUMNS : []),
    { label: 'error95 held in', cell: (trust) => heldCell(trust, 'coverage') },
    { label: 'total95 held in', cell: (trust) => heldCell(trust, 'totalCoverage') },
  ]);
  const notes = [
    all.length > most && `These are the first ${most} of ${all.length}.`,
    all.some((trust) => tooNarrow(trust, 'coverage') || tooNarrow(trust, 'totalCoverage')) &&
      '! Here the error bars are too narrow, and so the trusted region may be too wide.',
    all.some(({ unsound }) => unsound) &&
      'Where a warning names a slip that bars cannot allow for, nothing is trusted.',
  ];
  return [
    {
      ...table,
      caption: `The trusted region, where ${total ? 'total95, or in free space error95,' : 'error95'} is at most ${toleranceText(outcome)} from the pattern's peak.`,
      notes: notes.filter((note) => note !== false),
    },
  ];
}

function boundChart(focus: Focus, ground?: GroundOutcome): Plot | undefined {
  const { outcome, at } = focus;
  const shown = barred(focus, ground);
  if (!shown) return undefined;
  const { method, far } = shown;
  const truth = ground && !far.total95 ? ground.ideal : referenceOf(at, ground);
  const coupling = couplingPart(far);
  const lines = [
    { label: 'Largest true error', pen: PENS.reference, lengths: truth && errorLengths(far, truth) },
    { label: 'Largest error95', pen: PENS.blue, lengths: far.error95 },
    { label: 'Coupling', pen: PENS.orange, lengths: coupling?.some((part) => part > 0) && coupling },
    { label: 'Largest total95', pen: PENS.red, lengths: far.total95 },
  ];
  const traces = lines.flatMap(({ lengths, ...line }) =>
    lengths ? [{ ...line, ...byTheta(far, lengths, (row) => max(row) ?? Number.NaN) }] : [],
  );
  const tolerance = -Math.abs(outcome.toleranceDb);
  const zone: Zone = ground
    ? { from: PAPER_WINDOW[0], to: PAPER_WINDOW[1], label: 'window', tone: 'valid' }
    : { from: scanEndDeg(outcome.setup, method.floor), to: 180, label: 'not scanned', tone: 'truncated' };
  const domain = domainOf([tolerance + 8, tolerance - 5, ...traces.flatMap((trace) => trace.y)], 20, 110);
  return chart(
    {
      heading: whereName(ground),
      x: ground ? angleAxis('θ', 0, 90, 15) : angleAxis('θ', 0, 180, 30),
      y: { title: 'dB from the peak', domain },
      zones: [zone],
      rules: [{ y: tolerance, label: 'tolerance' }],
      unit: 'dB',
      heightRem: 11,
    },
    traces,
  );
}

function couplingText(outcome: Outcome): string | false {
  const all = trustOf(outcome);
  if (!hasTotal(outcome)) return false;
  if (all.every(({ levels }) => levels?.coupling95Db === undefined) && all.some(({ levels }) => levels?.total95Db)) {
    return 'The scan was made over the very ground that is predicted for, so it holds the coupling, and total95 is error95.';
  }
  return all.some(({ withBody }) => withBody)
    ? 'With a body, the coupling part of total95 is what the correction is expected to leave.'
    : "The coupling part of total95 comes from a model of its size on sheet-metal vehicles, which goes by the ground, the frequency and the antenna's height as the scan shows it.";
}

export function trustSection(outcome: Outcome, focus?: Focus): Section {
  const table = trustTable(outcome, 60);
  const text = [
    'In each direction the equivalent currents give error95, a bound on the length of the complex error that should hold in 95 % of directions. It comes from the measured data alone, so it cannot see a fault that leaves them plausible, such as a wrong calibration.',
    couplingText(outcome),
    bodyAdvice(outcome),
    'The cuts show the bars as a band.',
    outcome.reference !== 'none' && 'Here they are held against the true error, which a real measurement never shows.',
  ];
  const plots = focus ? [boundChart(focus), focus.ground && boundChart(focus, focus.ground)] : [];
  const sound = !trustOf(outcome).some(({ unsound }) => unsound);
  const caption = `The error bars against θ at ${formatFrequency(focus?.at.frequencyHz ?? 0)}, at their largest over φ. ${sound ? 'Where all lie under the tolerance, the pattern is trusted all round.' : 'They do not allow for the slip that the warnings name.'}`;
  return {
    key: 'trust',
    title: 'Error bars and trusted region',
    blocks: table.length
      ? [
          paragraph(text.filter(Boolean).join(' '), whatBarsCover(outcome)),
          ...table,
          ...figure('error-bars', caption, plots),
        ]
      : [],
  };
}
