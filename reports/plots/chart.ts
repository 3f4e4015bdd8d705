import { markup } from '../markup.ts';
import { short } from '../text.ts';
import { type FrameOptions, frame, shareOf } from './axes.ts';
import { drawMarkers, drawTraces, hoverData, type Plot, type Point, type Trace } from './traces.ts';

/** Steps across the frame: a tenth of a millimetre on paper. */
const STEPS = 1800;

/** Traces on rectangular axes. `unit` is that of their values. */
export function chart(options: FrameOptions & { readonly unit: string }, traces: readonly Trace[]): Plot {
  const { x, y, unit } = options;
  // A null at −300 dB is drawn as leaving the frame, not as a line a kilometre long.
  const place =
    (size: number) =>
    (across: number, up: number): Point => [
      size * shareOf(x, across),
      size * (1 - Math.max(-1, Math.min(2, shareOf(y, up)))),
    ];
  const content = markup`<svg viewBox="0 0 ${STEPS} ${STEPS}" preserveAspectRatio="none">${drawTraces(traces, place(STEPS))}</svg>
${traces.map((trace) => trace.markers && drawMarkers(trace, place(100)))}`;
  const values = hoverData(traces, {
    share: (value) => shareOf(x, value),
    name: (value) => x.name?.(value) ?? `${x.title}: ${short(value, 6)}`,
    unit,
  });
  return { drawing: frame(options, content, values), traces };
}
