import { FIGURE_KINDS, type Figure, type FigureRequest, requestKey } from '../../core/metrics/figures/figure.ts';
import { figureKey } from '../../results/conformity.ts';
import type { FigureSheet } from '../../results/figures.ts';
import { distinct } from '../text.ts';

/** One figure of one port, pair or set of ports, against frequency. */
export interface Series {
  readonly request: FigureRequest;
  readonly ports: readonly string[];
  /** By frequency, ascending. */
  readonly points: ReadonlyMap<number, Figure>;
}

/** Every series of a sheet, in the order in which they first appear. */
export function seriesOf({ frequencies }: FigureSheet): Series[] {
  const all = new Map<string, Series & { points: Map<number, Figure> }>();
  for (const { frequencyHz, figures } of frequencies) {
    for (const figure of figures) {
      const key = figureKey(figure, figure.ports);
      const series = all.get(key) ?? { request: figure, ports: figure.ports, points: new Map() };
      all.set(key, series);
      series.points.set(frequencyHz, figure);
    }
  }
  return [...all.values()];
}

export const portsOf = ({ frequencies }: FigureSheet): string[] => distinct(frequencies.flatMap(({ ports }) => ports));

export const isOfOnePort = ({ request }: Pick<Series, 'request'>): boolean =>
  FIGURE_KINDS[request.figure].of === 'port';

/** Equal for the same figure over any ground. */
export const groundlessKey = ({ request }: Pick<Series, 'request'>): string =>
  requestKey({ ...request, ground: undefined });
