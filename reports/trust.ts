// Which directions a report may call trusted: by the widest bars that a pattern has, and none after a serious slip.
import type { FarField } from '../core/fields/field.ts';
import { PAPER_WINDOW, type ThetaWindow } from '../core/metrics/enl.ts';
import {
  type BarLevels,
  type BarName,
  barLevels,
  type TrustedRegion,
  trustedRegion,
  trustedShare,
  widestBar,
} from '../core/metrics/trust.ts';
import type { GroundOutcome, MethodOutcome, Outcome } from '../results/outcome.ts';
import { type Focus, patternOf, shownMethod } from './focus.ts';
import { short, thetaRange } from './text.ts';

export const toleranceText = ({ toleranceDb }: Outcome): string => `${short(-Math.abs(toleranceDb))} dB`;

/** Undefined for a pattern without bars. */
export function regionOf(outcome: Outcome, method: MethodOutcome, far: FarField): TrustedRegion | undefined {
  if (!far.error95) return undefined;
  if (method.unsound) return { trusted: new Uint8Array(far.error95.length), thetaDeg: undefined, fraction: 0 };
  return trustedRegion(far, outcome.toleranceDb, widestBar(far));
}

/** The method whose bars are shown in free space or over a ground, and its pattern. */
export function barred(focus: Focus, ground?: GroundOutcome): { method: MethodOutcome; far: FarField } | undefined {
  const method = shownMethod(focus, (each) => patternOf(each, ground)?.error95);
  const far = method && patternOf(method, ground);
  return method && far && { method, far };
}

/** The run of θ that is trusted over the ground in focus. */
export function trustedOverGround(focus: Focus): ThetaWindow | undefined {
  const shown = focus.ground && barred(focus, focus.ground);
  return shown && regionOf(focus.outcome, shown.method, shown.far)?.thetaDeg;
}

/** The trusted region of one pattern. */
export interface Trust {
  readonly frequencyHz: number;
  readonly port?: string;
  /** Or `free space`. */
  readonly ground: string;
  readonly floor: string;
  readonly overGround: boolean;
  readonly withBody: boolean;
  /** The bar that the region goes by. */
  readonly bar: BarName;
  readonly unsound?: boolean;
  readonly thetaDeg?: ThetaWindow;
  /** The trusted share of the paper's window. */
  readonly windowShare?: number;
  /** The bars in that window. Known where the pattern was kept. */
  readonly levels?: BarLevels;
  /** Where each bar held. Known where there is a reference. */
  readonly coverage?: number;
  readonly totalCoverage?: number;
}

const WITH_BODY = 'eqc+body';

const isCorrected = ({ method, overGround }: MethodOutcome): boolean =>
  method === WITH_BODY && [...overGround.values()].some((far) => far.total95);

function* ofPatterns(outcome: Outcome): Generator<Trust> {
  for (const { frequencyHz, port, grounds, methods } of outcome.frequencies) {
    // A measurement that was corrected is reported as corrected.
    const replaced = outcome.reference === 'none' && methods.some(isCorrected);
    for (const method of methods) {
      const { floor, unsound } = method;
      const withBody = method.method === WITH_BODY;
      for (const ground of replaced && !withBody ? [undefined] : [undefined, ...grounds]) {
        const far = patternOf(method, ground);
        const region = far && regionOf(outcome, method, far);
        if (!region || (withBody && !far.total95)) continue;
        yield {
          ...{ frequencyHz, port, floor, withBody, unsound, bar: widestBar(far), thetaDeg: region.thetaDeg },
          ground: ground?.ground.name ?? 'free space',
          overGround: !!ground,
          windowShare: trustedShare(far, region.trusted, PAPER_WINDOW),
          levels: unsound ? undefined : barLevels(far, PAPER_WINDOW),
        };
      }
    }
  }
}

function* ofRows({ results }: Outcome): Generator<Trust> {
  for (const { frequencyHz, ground, floor, method, errorBars, totalBars } of results) {
    const score = totalBars ?? errorBars;
    if (!score) continue;
    yield {
      ...{ frequencyHz, ground, floor, overGround: true, withBody: method === WITH_BODY },
      bar: totalBars ? 'total95' : 'error95',
      thetaDeg: score.trustedThetaDeg ?? undefined,
      windowShare: score.trustedShare,
      coverage: errorBars?.coverage,
      totalCoverage: totalBars?.coverage,
    };
  }
}

const known = new WeakMap<Outcome, readonly Trust[]>();

export function trustOf(outcome: Outcome): readonly Trust[] {
  const kept = known.get(outcome);
  if (kept) return kept;
  const all = new Map<string, Trust>();
  for (const trust of [...ofPatterns(outcome), ...ofRows(outcome)]) {
    const key = JSON.stringify([trust.frequencyHz, trust.port, trust.ground, trust.floor, trust.withBody]);
    all.set(key, { ...trust, ...all.get(key) });
  }
  const sorted = [...all.values()].sort((a, b) => a.frequencyHz - b.frequencyHz);
  known.set(outcome, sorted);
  return sorted;
}

/** A run that is a single row, such as the horizon over a ground, where all is zero, vouches for nothing. */
export function regionText({ thetaDeg }: Pick<Trust, 'thetaDeg'>): string {
  return thetaDeg && thetaDeg[1] > thetaDeg[0] ? thetaRange(thetaDeg) : 'none';
}
