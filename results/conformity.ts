import { type Bounded, FIGURE_KINDS, type FigureRequest, requestKey } from '../core/metrics/figures/figure.ts';
import type { Band, Limit, Specification } from '../formats/specification.ts';
import type { Check, CheckPoint, Conformity, Decision, FrequencyFigures } from './figures.ts';

/** A frequency that a file rounded is still at the edge of its band. */
const EDGE = 1e-6;

export function isInBand({ spansHz }: Pick<Band, 'spansHz'>, frequencyHz: number): boolean {
  return spansHz.some(([from, to]) => frequencyHz >= from * (1 - EDGE) && frequencyHz <= to * (1 + EDGE));
}

/** The ports that a figure is of: each alone, each pair, or all together. */
export function portGroups({ figure }: FigureRequest, ports: readonly string[]): string[][] {
  const { of } = FIGURE_KINDS[figure];
  if (of === 'all') return [[...ports]];
  return ports.flatMap((port, i) => (of === 'port' ? [[port]] : ports.slice(i + 1).map((other) => [port, other])));
}

/** Equal for the same figure of the same ports, in whatever order. */
export function figureKey(request: FigureRequest, ports: readonly string[]): string {
  return `${requestKey(request)}|${JSON.stringify(ports.toSorted())}`;
}

/** A pass needs the whole interval within the bounds, and a fail all of it outside. */
export function decide(
  { interval95: [low, high] }: Bounded,
  { min = -Infinity, max = Infinity }: Pick<Limit, 'min' | 'max'>,
): Decision {
  if (low >= min && high <= max) return 'pass';
  return high < min || low > max ? 'fail' : 'undecided';
}

/** From the worst to the best. */
export const DECISIONS: readonly Decision[] = ['fail', 'undecided', 'pass'];

export function worstDecision(all: readonly { readonly decision: Decision }[]): Decision {
  return DECISIONS.find((decision) => all.some((each) => each.decision === decision)) ?? 'undecided';
}

/** The point that decides a check: of the worst decision, the one with the least margin. */
export function decidingPoint({ points }: Pick<Check, 'points'>): CheckPoint | undefined {
  const decision = worstDecision(points);
  const worst = points.filter((point) => point.decision === decision);
  return worst.reduce<CheckPoint | undefined>((a, b) => (a && a.margin <= b.margin ? a : b), undefined);
}

type Indexed = FrequencyFigures & { readonly byKey: ReadonlyMap<string, Bounded> };

function whyUnmeasured(ports: readonly string[], records: readonly Indexed[]): string {
  if (records.length === 0) return 'no frequency in this band was measured';
  const absent = ports.find((port) => !records.some((record) => record.ports.includes(port)));
  if (absent !== undefined) return `no port named "${absent}" was measured in this band`;
  return ports.length < 2
    ? 'it needs two antennas, and one was measured'
    : 'these ports share no frequency in this band';
}

function checkOf(band: Band, limit: Limit, ports: readonly string[], records: readonly Indexed[]): Check {
  const { request, min, max } = limit;
  const ofAll = FIGURE_KINDS[request.figure].of === 'all' && !limit.ports;
  let cause: string | undefined;
  const points = records.flatMap(({ frequencyHz, byKey, doubts, ports: measured }): CheckPoint[] => {
    const figure = byKey.get(figureKey(request, ofAll ? measured : ports));
    if (!figure) return [];
    const { value, interval95 } = figure;
    const doubt = doubts.find(({ port }) => ports.includes(port));
    cause ??= doubt?.cause;
    const margin = Math.min(value - (min ?? -Infinity), (max ?? Infinity) - value);
    return [{ frequencyHz, value, interval95, margin, decision: doubt ? 'undecided' : decide(figure, limit) }];
  });
  const decision = worstDecision(points);
  if (points.length === 0) cause = whyUnmeasured(ports, records);
  return {
    band: band.name,
    request,
    ports,
    min,
    max,
    decision,
    ...(decision === 'undecided' && cause && { cause }),
    points,
  };
}

/** Grades every limit at every frequency of its band. What was not measured is undecided, and so never passes. */
export function grade(
  { name, bands }: Specification,
  frequencies: readonly FrequencyFigures[],
  omittedBands: readonly string[] = [],
): Conformity | undefined {
  const indexed = frequencies.map((record) => ({
    ...record,
    byKey: new Map(record.figures.map((figure) => [figureKey(figure, figure.ports), figure])),
  }));
  const checks = bands.flatMap((band) => {
    const records = indexed.filter(({ frequencyHz }) => isInBand(band, frequencyHz));
    const measured = [...new Set(records.flatMap(({ ports }) => ports))];
    return band.limits
      .filter(({ min, max }) => min !== undefined || max !== undefined)
      .flatMap((limit) => {
        const ports = [...new Set(limit.ports ?? measured)];
        const groups = portGroups(limit.request, ports);
        return (groups.length > 0 ? groups : [ports]).map((group) => checkOf(band, limit, group, records));
      });
  });
  if (checks.length === 0) return undefined;
  const spans = bands.map((band) => ({ name: band.name, spansHz: band.spansHz }));
  return { specification: name, decision: worstDecision(checks), bands: spans, omittedBands, checks };
}
