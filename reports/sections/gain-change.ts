import { formatFrequency } from '../../core/units.ts';
import type { Outcome } from '../../results/outcome.ts';
import { type Table, tableOf, varying } from '../blocks.ts';
import { intervalCell } from '../levels.ts';
import { groundPhrase } from '../names.ts';
import { PAPER_GAIN_CHANGE_DB } from '../paper.ts';
import { signed, thetaRange } from '../text.ts';

/** The paper's first example: what each ground adds to the gain near the horizon. */
export function gainChangeTable(outcome: Outcome): Table[] {
  const rows = outcome.gainChanges ?? [];
  if (outcome.paper !== 'gain-change' || rows.length === 0) return [];
  return [
    {
      ...tableOf(rows, [
        ...varying(rows, [{ label: 'Frequency', cell: (row) => formatFrequency(row.frequencyHz) }]),
        { label: 'Ground', text: true, cell: (row) => groundPhrase(row.ground) },
        { label: 'Mean', unit: 'dB', cell: (row) => ({ text: signed(row.meanDb), tone: 'strong' }) },
        { label: '95 %', unit: 'dB', cell: (row) => intervalCell(row.mean95Db) },
        { label: 'Peak', unit: 'dB', cell: (row) => signed(row.peakDb) },
        { label: '95 %', unit: 'dB', cell: (row) => intervalCell(row.peak95Db) },
        { label: 'Paper*', unit: 'dB', cell: () => `about ${signed(PAPER_GAIN_CHANGE_DB)}` },
      ]),
      caption: `The change in gain from free space to each ground, on the azimuth cut averaged over ${thetaRange(outcome.window)}.`,
      notes: ['* For the measured 1:12 car of the paper by Saccardi et al., at 1.5 GHz: a different car and antenna.'],
    },
  ];
}
