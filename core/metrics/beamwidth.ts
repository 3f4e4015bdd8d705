import { type Field, samplePower } from '../fields/field.ts';
import { indexOfAngle } from '../fields/grid.ts';
import { joinsNextColumn } from '../fields/interpolate.ts';
import { powerDb } from '../units.ts';
import { peakSample } from './directivity.ts';

/** Widths of the main lobe between its −3 dB points; undefined where the samples end first or never fall that far. */
export interface Beamwidths {
  /** Along the polar cut through the peak. */
  readonly thetaDeg: number | undefined;
  /** In φ, along the ring through the peak. */
  readonly phiDeg: number | undefined;
}

/** A sample on the way out from the peak: how far it lies, and where it is in the field. */
type Step = readonly [distanceDeg: number, sample: number];

/** The −3 dB beamwidths of the strongest lobe, which may lie across φ = 0 or a pole. */
export function beamwidths(field: Field): Beamwidths {
  const { thetaDeg: thetas, phiDeg: phis } = field.grid;
  const peak = peakSample(field);
  const [peakRow, peakColumn] = [thetas.indexOf(peak.thetaDeg), phis.indexOf(peak.phiDeg)];
  const opposite = indexOfAngle(phis, (peak.phiDeg + 180) % 360);

  function* alongRing(way: 1 | -1): Generator<Step> {
    for (let steps = 1, column = peakColumn; steps < phis.length; steps++) {
      const next = (column + way + phis.length) % phis.length;
      if (!joinsNextColumn(field, way > 0 ? column : next)) return;
      column = next;
      yield [(way * (phis[column] - peak.phiDeg) + 360) % 360, peakRow * phis.length + column];
    }
  }

  function* alongCut(way: 1 | -1): Generator<Step> {
    let row = peakRow + way;
    for (; thetas[row] !== undefined; row += way)
      yield [way * (thetas[row] - peak.thetaDeg), row * phis.length + peakColumn];
    const pole = way > 0 ? 180 : 0;
    const [last, before] = [thetas[row - way], thetas[row - 2 * way]];
    if (opposite < 0 || !(Math.abs(pole - last) <= Math.abs(last - before))) return;
    for (row -= way; thetas[row] !== undefined; row -= way) {
      yield [way * (2 * pole - thetas[row] - peak.thetaDeg), row * phis.length + opposite];
    }
  }

  const reach = (steps: Iterable<Step>): number => {
    let [lastDeg, lastDb] = [0, 0];
    for (const [deg, sample] of steps) {
      const db = powerDb(samplePower(field.values, sample) / peak.power);
      if (db <= -3) return lastDeg + ((deg - lastDeg) * (lastDb + 3)) / (lastDb - db);
      [lastDeg, lastDb] = [deg, db];
    }
    return Number.NaN;
  };
  const width = (path: (way: 1 | -1) => Iterable<Step>): number | undefined =>
    reach(path(1)) + reach(path(-1)) || undefined;
  return { thetaDeg: width(alongCut), phiDeg: width(alongRing) };
}
