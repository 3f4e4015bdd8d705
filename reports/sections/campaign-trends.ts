import { group, max, min, range } from 'd3-array';
import type { CampaignResult, VariedKey } from '../../results/campaign.ts';

import { type Figure, figure } from '../blocks.ts';
import { seriesOf } from '../focus.ts';
import { leading, methodPhrase } from '../names.ts';
import { type Axis, valueAxis } from '../plots/axes.ts';
import { MOST_TRACES, type Pen, penAt, type Trace } from '../plots/traces.ts';
import { clipped, distinct } from '../text.ts';
import { decidingRows } from '../verdict.ts';
import { enlChart, frequencyAxis } from './accuracy.ts';
import { type CaseRow, caseRows } from './campaign-tables.ts';

/** More points than this are finer than the page. */
const MOST_POINTS = 1000;

function axisOf({ key, labels, numbers, unit }: VariedKey): Axis {
  if (numbers && unit === 'Hz') return frequencyAxis(numbers);
  if (numbers) return valueAxis(unit ? `${key} (${unit === 'deg' ? '°' : unit})` : key, numbers);
  const ticks = range(0, labels.length, Math.ceil(labels.length / 6));
  return {
    title: key,
    domain: [-0.5, labels.length - 0.5],
    ticks,
    format: (i) => clipped(labels[i], Math.floor(44 / ticks.length)),
    name: (i) => clipped(labels[i], 200),
  };
}

/** The worst ENL at each value of a key. Where the values are many, neighbours share the point of their worst. */
function envelope(
  key: VariedKey,
  index: number,
  entries: readonly CaseRow[],
  label: string,
  pen: Pen,
  withBand: boolean,
): Trace {
  const byChoice = group(entries, (entry) => entry.choices[index]);
  const all = key.labels
    .map((_, choice) => {
      const levels = (byChoice.get(choice) ?? []).map((entry) => entry.enlDb);
      return { x: key.numbers?.[choice] ?? choice, high: max(levels) ?? Number.NaN, low: min(levels) ?? Number.NaN };
    })
    .sort((a, b) => a.x - b.x);
  const stride = Math.ceil(all.length / MOST_POINTS);
  const points = range(0, all.length, stride).map((i) =>
    all.slice(i, i + stride).reduce((worst, point) => (worst.high >= point.high ? worst : point)),
  );
  const [x, high, low] = (['x', 'high', 'low'] as const).map((part) => points.map((point) => point[part]));
  const spread = withBand && points.some((point) => point.low < point.high);
  const band = spread ? { label: 'From best to worst', low, high } : undefined;
  return { label, pen, x, y: high, markers: points.length <= 40, band };
}

/** ENL against each varied key. With one method, a second key gives a family of curves. */
export function trendFigures(result: CampaignResult): Figure[] {
  const { varied } = result;
  const entries = caseRows(result);
  const deciding = decidingRows(entries);
  const lead = leading(deciding)?.method;
  if (lead === undefined) return [];
  const methods = distinct(
    entries.map((entry) => entry.method).filter((method) => method !== 'free-space' || method === lead),
  );
  const gaps = result.cases.some((each) => each.error !== undefined)
    ? ' Cases that could not be computed are missing.'
    : '';
  return varied.flatMap((key, index) => {
    const others = varied.filter((other) => other !== key && other.labels.length > 1);
    const few = others.filter((other) => other.labels.length <= MOST_TRACES);
    const family = methods.length === 1 ? (few.find((other) => !other.worstOver) ?? few[0]) : undefined;
    const traces = family
      ? family.labels.map((label, choice) => {
          const own = deciding.filter((entry) => entry.choices[varied.indexOf(family)] === choice);
          return envelope(key, index, own, `${family.key} ${label}`, penAt(choice), false);
        })
      : seriesOf(methods.map((method) => ({ method, floor: '' }))).map(({ method, label, pen }) =>
          envelope(
            key,
            index,
            entries.filter((entry) => entry.method === method),
            label,
            pen,
            method === lead,
          ),
        );
    const rest = others.length > (family ? 1 : 0) || distinct(entries.map((entry) => entry.ground)).length > 1;
    return figure(
      'trend',
      `ENL against ${key.key}${family ? `, by ${methodPhrase(lead)}` : ''}.${rest ? ' Each point is the worst over all else that varies.' : ''}${gaps}`,
      [enlChart({ x: axisOf(key), heightRem: 13 }, traces, deciding)],
    );
  });
}
