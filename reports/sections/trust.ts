import { max } from 'd3-array';
import type { FarField } from '../../core/fields/field.ts';
import { rowsWithin } from '../../core/fields/grid.ts';
import { PAPER_WINDOW, type ThetaWindow } from '../../core/metrics/enl.ts';
import { trustedRegion } from '../../core/metrics/trust.ts';
import { formatFrequency } from '../../core/units.ts';
import type { GroundOutcome, Outcome } from '../../results/outcome.ts';
import { figure, paragraph, type Section, type Table, tableOf } from '../blocks.ts';
import { type Focus, patternOf, scanEndDeg, shownMethod } from '../focus.ts';
import { errorLengths } from '../levels.ts';
import { groundPhrase, whereName } from '../names.ts';
import { angleAxis, domainOf, type Zone } from '../plots/axes.ts';
import { chart } from '../plots/chart.ts';
import { PENS, type Plot } from '../plots/traces.ts';
import { percent, short, thetaRange } from '../text.ts';
import { byTheta } from './accuracy.ts';
import { caseColumns } from './enl-table.ts';

export const WHAT_ERROR95_COVERS = 'error95 covers noise and truncation, not coupling between ground and body.';

/** The trusted region of one pattern. */
export interface Trust {
  readonly frequencyHz: number;
  /** Or `free space`. */
  readonly ground: string;
  readonly floor: string;
  readonly overGround: boolean;
  readonly thetaDeg?: ThetaWindow;
  /** The trusted share of the paper's window. Known where the pattern was kept, or all is trusted. */
  readonly windowShare?: number;
  /** Where `error95` held. Known where there is a reference. */
  readonly coverage?: number;
}

export const toleranceText = ({ toleranceDb }: Outcome): string => `${short(-Math.abs(toleranceDb))} dB`;

/** The share of a band's samples that are trusted. */
export function trustedShare({ grid }: FarField, trusted: Uint8Array, band: ThetaWindow): number | undefined {
  const rows = rowsWithin(grid, ...band);
  const columns = grid.phiDeg.length;
  const samples = trusted.subarray(rows[0] * columns, (rows[0] + rows.length) * columns);
  return rows.length ? samples.reduce((sum, flag) => sum + flag, 0) / samples.length : undefined;
}

export function trustOf(outcome: Outcome): Trust[] {
  const all = new Map<string, Trust>();
  const add = (trust: Trust): void => {
    const key = JSON.stringify([trust.frequencyHz, trust.ground, trust.floor]);
    all.set(key, { ...trust, ...all.get(key) });
  };
  for (const { frequencyHz, grounds, methods } of outcome.frequencies) {
    for (const method of methods.filter((each) => each.method !== 'eqc+body')) {
      for (const ground of [undefined, ...grounds]) {
        const far = patternOf(method, ground);
        if (!far?.error95) continue;
        const { trusted, thetaDeg } = trustedRegion(far, outcome.toleranceDb);
        const windowShare = trustedShare(far, trusted, PAPER_WINDOW);
        add({
          frequencyHz,
          ground: ground?.ground.name ?? 'free space',
          floor: method.floor,
          overGround: !!ground,
          thetaDeg,
          windowShare,
        });
      }
    }
  }
  for (const { frequencyHz, ground, floor, errorBars } of outcome.results) {
    if (!errorBars) continue;
    const [from, to] = errorBars.trustedThetaDeg ?? [0, 0];
    add({
      frequencyHz,
      ground,
      floor,
      overGround: true,
      thetaDeg: errorBars.trustedThetaDeg ?? undefined,
      windowShare: from <= PAPER_WINDOW[0] && to >= PAPER_WINDOW[1] ? 1 : undefined,
      coverage: errorBars.coverage,
    });
  }
  return [...all.values()].sort((a, b) => a.frequencyHz - b.frequencyHz);
}

/** A run that is a single row, such as the horizon over a ground, where all is zero, vouches for nothing. */
export function regionText({ thetaDeg }: Pick<Trust, 'thetaDeg'>): string {
  return thetaDeg && thetaDeg[1] > thetaDeg[0] ? thetaRange(thetaDeg) : 'none';
}

/** Errors are alike in neighbouring directions, so one pattern may fall somewhat short of 95 % by chance. */
const tooNarrow = ({ coverage = 1 }: Trust): boolean => coverage < 0.85;

export function trustTable(outcome: Outcome, most: number): Table[] {
  const known = trustOf(outcome);
  const overGround = known.filter((trust) => trust.overGround);
  const all = known.length > 12 && overGround.length > 0 ? overGround : known;
  if (all.length === 0) return [];
  const share = (value?: number): string | undefined => (value === undefined ? undefined : percent(value));
  const table = tableOf(all.slice(0, most), [
    ...caseColumns(all).filter((column) => column.label !== 'Ground'),
    { label: 'Ground', text: true, cell: (trust) => groundPhrase(trust.ground) },
    { label: 'Trusted at every φ', cell: (trust) => ({ text: regionText(trust), tone: 'strong' }) },
    { label: "Paper's window", cell: () => thetaRange(PAPER_WINDOW) },
    { label: 'Of that, trusted', cell: (trust) => share(trust.windowShare) },
    {
      label: 'error95 held in',
      cell: (trust) =>
        tooNarrow(trust) ? { text: percent(trust.coverage ?? 0), tone: 'error', mark: '!' } : share(trust.coverage),
    },
  ]);
  return [
    {
      ...table,
      caption: `The trusted region, where error95 is at most ${toleranceText(outcome)} from the pattern's peak.`,
      notes: [
        ...(all.length > most ? [`These are the first ${most} of ${all.length}.`] : []),
        ...(all.some(tooNarrow)
          ? ['! Here the error bars are too narrow, and so the trusted region may be too wide.']
          : []),
      ],
    },
  ];
}

function boundChart(focus: Focus, ground?: GroundOutcome): Plot | undefined {
  const { outcome, at } = focus;
  const method = shownMethod(focus, (each) => each.method !== 'eqc+body' && patternOf(each, ground)?.error95);
  const far = method && patternOf(method, ground);
  if (!method || !far?.error95) return undefined;
  const truth = ground ? ground.ideal : at.referenceFree;
  const largest = (row: Float64Array): number => max(row) ?? Number.NaN;
  const traces = [
    ...(truth
      ? [{ label: 'Largest true error', pen: PENS.reference, ...byTheta(far, errorLengths(far, truth), largest) }]
      : []),
    { label: 'Largest error95', pen: PENS.blue, ...byTheta(far, far.error95, largest) },
  ];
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

export function trustSection(outcome: Outcome, focus?: Focus): Section {
  const table = trustTable(outcome, 60);
  const checked =
    outcome.reference === 'none'
      ? ''
      : ' Here it is held against the true error, which a real measurement never shows.';
  const text = `In each direction the equivalent currents give error95, a bound on the length of the complex error that should hold in 95 % of directions. It comes from the measured data alone, so it cannot see a fault that leaves them plausible, such as a wrong calibration or a vehicle off centre. The cuts show it as a band.${checked}`;
  const plots = focus ? [boundChart(focus), focus.ground && boundChart(focus, focus.ground)] : [];
  const caption = `The error bar against θ at ${formatFrequency(focus?.at.frequencyHz ?? 0)}, at its largest over φ. Where it lies under the tolerance, the pattern is trusted all round.${outcome.reference === 'full-wave' ? ' The true error leaves out coupling, and includes any rounding in the reference.' : ''}`;
  return {
    key: 'trust',
    title: 'Error bars and trusted region',
    blocks: table.length
      ? [paragraph(text, WHAT_ERROR95_COVERS), ...table, ...figure('error-bars', caption, plots)]
      : [],
  };
}
