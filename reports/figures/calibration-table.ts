import { groups } from 'd3-array';
import { formatFrequency } from '../../core/units.ts';
import type { CalibrationScore } from '../../results/figures.ts';
import { type Table, tableOf } from '../blocks.ts';
import { fixed, short } from '../text.ts';

interface Row {
  readonly frequencyHz: number;
  readonly floor: string;
  readonly calibration?: CalibrationScore;
}

const MOST_ROWS = 24;

const span = (ends: readonly number[], digits: number): string => ends.map((end) => fixed(end, digits)).join(' to ');

/** How an emulated range's calibration did, for each frequency and floor; nothing for a scenario without one. */
export function calibrationTable(results: readonly Row[]): Table[] {
  const scored = results.flatMap(({ frequencyHz, floor, calibration }) =>
    calibration ? [{ frequencyHz, floor, ...calibration }] : [],
  );
  const all = groups(scored, ({ frequencyHz, floor }) => `${frequencyHz} ${floor}`).map(([, [first]]) => first);
  if (all.length === 0) return [];
  const cut = all.length > MOST_ROWS;
  const rows = cut ? all.toSorted((a, b) => Math.abs(b.errorDb) - Math.abs(a.errorDb)).slice(0, MOST_ROWS) : all;
  const [calibration, efficiency] = [
    { group: 'Calibration', unit: 'dB' },
    { group: 'Total efficiency', unit: 'dB' },
  ];
  const table = tableOf(rows, [
    { label: 'Frequency', text: true, cell: ({ frequencyHz }) => formatFrequency(frequencyHz) },
    { label: 'Floor', text: true, cell: ({ floor }) => floor },
    {
      ...calibration,
      label: 'Error',
      cell: ({ errorDb, limitDb = Infinity }) => ({
        text: fixed(errorDb, 3),
        tone: Math.abs(errorDb) > limitDb ? 'fail' : undefined,
      }),
    },
    { ...calibration, label: '95 % interval', cell: ({ error95Db }) => span(error95Db, 3) },
    {
      ...calibration,
      label: 'Limit',
      cell: ({ limitDb }) => (limitDb === undefined ? undefined : `±${short(limitDb)}`),
    },
    { ...efficiency, label: 'True', cell: ({ trueEfficiencyDb }) => fixed(trueEfficiencyDb, 2) },
    { ...efficiency, label: 'Found', cell: ({ efficiencyDb }) => fixed(efficiencyDb, 2) },
    { ...efficiency, label: '95 % interval', cell: ({ efficiency95Db }) => span(efficiency95Db, 2) },
  ]);
  const which = cut ? ` The ${MOST_ROWS} largest errors of ${all.length} are shown.` : '';
  return [
    {
      ...table,
      caption: `The range's unknown gain, found by substitution with the ${all[0].by} of a reference dipole.${which}`,
    },
  ];
}
