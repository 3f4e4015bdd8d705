import { type FarField, peakLength } from '../../core/fields/field.ts';
import { isFullCircle } from '../../core/fields/grid.ts';
import { barsOf } from '../../core/metrics/intervals.ts';
import { widestBar } from '../../core/metrics/trust.ts';
import { amplitudeDb, formatFrequency } from '../../core/units.ts';
import type { GroundOutcome } from '../../results/outcome.ts';
import { type Figure, figure, paragraph, type Section } from '../blocks.ts';
import { type Focus, patternOf, referenceOf, scanEndDeg, shownMethod } from '../focus.ts';
import { errorLengths, levelMap, scaleNote } from '../levels.ts';
import { floorPhrase, methodPhrase, whereName, wherePhrase } from '../names.ts';
import { map } from '../plots/map.ts';
import { type ColourScale, colourScale } from '../plots/raster.ts';
import { surface } from '../plots/surface.ts';
import { azimuthFigure, elevationFigure, polarFigure, polarisationFigure } from './cuts.ts';
import { floorsOf, frequenciesOf } from './setup.ts';

/** Grounds whose azimuth cut is drawn, besides the one in focus. */
const MOST_GROUNDS = 5;

function levelScale({ levels }: Focus, patterns: readonly FarField[], spanDb: number): ColourScale {
  const peak = Math.max(...patterns.map((far) => peakLength(far.values)));
  const top = Math.ceil(levels.db(peak ** 2));
  return colourScale('level', top - spanDb, top, levels.unit);
}

function mapFigure(focus: Focus, ground?: GroundOutcome): Figure[] {
  const { outcome, levels } = focus;
  const method = shownMethod(focus, (each) => patternOf(each, ground));
  const result = method && patternOf(method, ground);
  if (!result) return [];
  const reference = referenceOf(focus.at, ground);
  const endDeg = scanEndDeg(outcome.setup, method.floor);
  const common = { footDeg: ground ? 90 : 180, markDeg: ground ? outcome.window[0] : endDeg } as const;
  const scale = levelScale(focus, [reference ?? result, result], 30);
  const basis = reference ?? result;
  const errors = reference ? errorLengths(reference, result) : barsOf(result);
  const peak = peakLength(basis.values) || 1;
  const error =
    errors &&
    map(
      { ...common, heading: reference ? 'Error' : 'Error bar', scale: colourScale('error', -70, -10, 'dB') },
      { grid: basis.grid, level: (sample) => amplitudeDb(errors[sample] / peak) },
    );
  const caption = [
    `θ–φ maps ${wherePhrase(ground)}, by ${methodPhrase(method.method)}.`,
    reference && "The error is the length of the complex difference, from the reference's peak.",
    !reference && errors && `The error bar is ${widestBar(result)}, from the pattern's peak.`,
    scaleNote(levels),
    ground ? 'The window lies under the dashed line.' : endDeg < 180 && 'The scan ends at the dashed line.',
  ];
  return figure(ground ? 'maps' : 'maps-free', caption.filter(Boolean).join(' '), [
    reference && map({ ...common, heading: 'Reference', scale }, levelMap(reference, levels)),
    map({ ...common, heading: 'Result', scale }, levelMap(result, levels)),
    error,
  ]);
}

function solidFigure(focus: Focus): Figure[] {
  const shown = [undefined, ...(focus.ground ? [focus.ground] : [])].flatMap((ground) => {
    const method = shownMethod(focus, (each) => patternOf(each, ground));
    const far = method && patternOf(method, ground);
    return far && isFullCircle(far.grid)
      ? [{ heading: whereName(ground), detail: methodPhrase(method.method), far }]
      : [];
  });
  if (shown.length === 0) return [];
  const scale = levelScale(
    focus,
    shown.map(({ far }) => far),
    30,
  );
  const plots = shown.map((each) => surface(each, levelMap(each.far, focus.levels), scale));
  return figure(
    'solid',
    `The pattern in three dimensions. Radius and colour both show the level, also where it is not trusted. ${scaleNote(focus.levels)}`.trim(),
    plots,
  );
}

function introduction({ outcome, at, main, levels }: Focus): string {
  const floor = floorsOf(outcome).length > 1 ? `, measured ${floorPhrase(main.floor)}` : '';
  const choice =
    outcome.results.length > 0 ? `: of those whose patterns were kept, the worst for ${methodPhrase(main.method)}` : '';
  const frequency = `These are the patterns at ${formatFrequency(at.frequencyHz)}${floor}${frequenciesOf(outcome).length > 1 ? choice : ''}.`;
  return levels.radiated
    ? `${frequency} All traces share one scale, so a difference in level between them is real. ${scaleNote(levels)}`.trim()
    : `${frequency} No whole free-space pattern gives the radiated power, so levels are the far field itself, in dB from 1 V.`;
}

/** `withCut`: whether the azimuth cut in focus belongs here, because page one does not show it. */
export function patternsSection(focus: Focus, withCut: boolean): Section {
  const others = focus.at.grounds.filter((ground) => ground !== focus.ground).slice(0, MOST_GROUNDS);
  return {
    key: 'patterns',
    title: 'Patterns',
    blocks: [
      paragraph(introduction(focus)),
      ...elevationFigure(focus),
      ...(withCut ? azimuthFigure(focus, focus.ground) : []),
      ...others.flatMap((ground) => azimuthFigure(focus, ground)),
      ...polarisationFigure(focus),
      ...polarFigure(focus),
      ...mapFigure(focus),
      ...(focus.ground ? mapFigure(focus, focus.ground) : []),
      ...solidFigure(focus),
    ],
  };
}
