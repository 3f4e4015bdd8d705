import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readReferenceTable } from '../../formats/reference-table.ts';
import { scratchFolder } from '../cli/run.ts';

const path = join(scratchFolder(), 'dipole.ref');
const read = (content, quantity = 'efficiency') => {
  writeFileSync(path, content);
  return readReferenceTable(path, quantity);
};
const FREQUENCIES = [700e6, 710e6];
const rows = (order, between) =>
  [
    { f: 700, s: -15, g: 1.7, e: -0.4 },
    { f: 710, s: -17, g: 1.8, e: -0.3 },
  ]
    .map((row) => [...order].map((key) => row[key]).join(between))
    .join('\n');

const BOTH = {
  'a line for each column': `Reference for a dipole\t\t\t\n1st column=frequency [MHz]\t\t\t\n2nd column=S11 [dB]\t\t\t\n3rd column=Reference gain [dB]\t\t\t\n4th column=Reference efficiency [dB]\t\t\t\n${rows('fsge', '\t')}\n`,
  'names over units, efficiency first': `#ANTENNA_REF_FILE_V1\t\t\t\n#AntennaSerialNumber:\t12\t\t\n#GainDataType:\tTypical\t\t\n#EfficiencyDataType:\tTypical\t\t\n\t\t\t\n# Columns : \t\t\t\n#\t\t\t\n# Frequency | \tReturn Loss|\tEfficiency |\t Gain |\n# (Mhz) |\t (dB) |\t (dB) |\t (dBi) |\n\t\t\t\n${rows('fseg', '\t')}`,
  'bare lines and blanks': `A dipole \n freq MHz \n s11 dB \n gain dB \n estim eff dB \n${rows('fsge', ' ')} \n`,
  'names between blanks': `Dipole 12\nFrequency (MHz) S11 (dB) Gain (dBi) Efficiency (dB)\n${rows('fsge', '   ')}`,
  'names and bare units': `Frequency MHz S11 dB Gain dBi Efficiency dB\n${rows('fsge', ' ')}`,
  'a table': `gain_dbi,frequency_mhz,efficiency_db\n${rows('gfe', ',')}`,
  'commas and blanks': `# frequency_mhz, gain_dbi, efficiency_db\n${rows('fge', ', ')}`,
  'decimal commas': `\ufeff"Frequency [MHz]";"Gain";"Efficiency"\r\n${rows('fge', ';').replaceAll('.', ',').replace('\n', '\r\n')}\r\n;;\r\n`,
  'UTF-16': Buffer.from(`\ufeffFreq (MHz)\tEfficiency\tGain\n${rows('feg', '\t')}`, 'utf16le'),
  'two efficiencies': 'f_GHz,Radiation efficiency,Total efficiency,Gain\n0.71,-0.1,-0.3,1.8\n0.7,-0.1,-0.4,1.7',
};

describe("a reference antenna's table", () => {
  it.each(Object.entries(BOTH))('is read by its names: %s', (_, content) => {
    expect(read(content)).toEqual({ frequenciesHz: FREQUENCIES, levelsDb: [-0.4, -0.3] });
    expect(read(content, 'gain')).toEqual({ frequenciesHz: FREQUENCIES, levelsDb: [1.7, 1.8] });
  });

  it.each([
    '7e8,-10\n7.1e8,0',
    'frequency_hz,db\n7e8,-10\n7.1e8,0',
    'MHz,Efficiency (%)\n700,10\n710,100',
    'freq_mhz eff\n700 10 %\n710 100%',
    'f_mhz,efficiency_linear\n700,0.1\n710,1',
  ])('of one quantity is read in its unit: %j', (content) =>
    expect(read(content)).toEqual({ frequenciesHz: FREQUENCIES, levelsDb: [-10, 0] }),
  );

  it.each([
    ['', 'no rows of numbers'],
    [`Frequency: 700 MHz\nEfficiency: typical\nGain: typical\n${rows('fge', ' ')}`, 'no line above names'],
    [rows('fsge', ' '), 'line 1: no line above names these 4 columns'],
    [rows('fe', ','), 'start at 700 and have no unit'],
    [`frequency_mhz,gain_dbi\n${rows('fg', ',')}`, 'it gives no efficiency'],
    [`frequency_mhz,s11_db\n${rows('fs', ',')}`, 'it gives no efficiency'],
    ['frequency_mhz,efficiency_db\n700,-0.4\n710,n/a', 'line 3: "n/a"'],
    ['frequency_mhz,efficiency_db\n700,-0.4\n710', 'line 3: the row has 1 cells'],
    ['frequency_mhz,efficiency_db\n700,-0.4\n700,-0.5', 'line 3: this frequency has another'],
    ['frequency_mhz,eff A,eff B\n700,-0.4,-0.5', 'both give the efficiency'],
  ])('%j is refused: %s', (content, message) => expect(() => read(content)).toThrow(message));

  it('gives no gain from a column that calls it unknown', () => {
    expect(() => read(`A dipole\nfreq MHz\ns11 dB\ngain unknown\neff dB\n${rows('fsge', ' ')}`, 'gain')).toThrow(
      'it gives no gain',
    );
  });
});
