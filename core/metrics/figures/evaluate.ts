import { FLOOR_DB } from '../../units.ts';
import type { BoundedPattern } from './bounded-pattern.ts';
import { addLevels, type Bounded, FIGURE_KINDS, type FigureRequest, mapBounded, negated, reaching } from './figure.ts';
import { averageLevel, meanAxialRatio, partialPower, peakLevel, ripple, worstAxialRatio } from './one-antenna.ts';
import {
  arrivingPower,
  bestLevelReached,
  envelopeCorrelation,
  meanEffectiveLevel,
  type Outdoor,
} from './several-antennas.ts';

/** One antenna at one frequency, in free space or over one ground. */
export interface Antenna {
  readonly pattern: BoundedPattern;
  /** Of an antenna that was scanned without a vehicle: its own few waves, which know the hidden zone better. */
  readonly bare?: BoundedPattern;
  /** ∮|F|² dΩ / 4π of its free-space pattern, in dB, the hidden power included. */
  readonly radiatedDb: Bounded;
  /** What takes |F|² in dB to realised gain in dBi. */
  readonly calibrationDb: Bounded;
}

/** Half of evenly arriving power is in the other polarisation. */
const HALF_DB = 10 * Math.log10(0.5);

function uncalibrated(request: FigureRequest, antennas: readonly Antenna[], outdoor?: Outdoor): Bounded {
  const { figure, ground, arrival = 'even', share = 0.9 } = request;
  const [{ pattern, radiatedDb }] = antennas;
  switch (figure) {
    case 'efficiency':
      return ground === undefined ? radiatedDb : partialPower(pattern);
    case 'directivity':
      return addLevels(peakLevel(pattern), negated(radiatedDb));
    case 'peak-gain':
      return peakLevel(pattern, request);
    case 'average-gain':
      return averageLevel(pattern, request);
    case 'partial-power': {
      const {
        value,
        interval95: [low, high],
      } = partialPower(pattern, request);
      // No part is more than the whole, whose interval is the closer one.
      const most = ground === undefined ? Math.max(value, radiatedDb.interval95[1]) : high;
      return { value, interval95: [low, Math.min(high, most)] };
    }
    case 'ripple':
      return ripple(pattern, request);
    case 'axial-ratio':
      return meanAxialRatio(pattern, request);
    case 'worst-axial-ratio':
      return worstAxialRatio(pattern, request);
    case 'mean-effective-gain':
      return ground === undefined && arrival === 'even'
        ? mapBounded(radiatedDb, (level) => level + HALF_DB)
        : meanEffectiveLevel(pattern, arrivingPower(pattern, arrival, outdoor));
    case 'correlation': {
      const [a, b] = antennas;
      const arriving = arrivingPower(pattern, arrival, outdoor);
      const found = envelopeCorrelation(a.pattern, b.pattern, arriving);
      return a.bare || b.bare
        ? reaching(envelopeCorrelation(a.bare ?? a.pattern, b.bare ?? b.pattern, arriving), found)
        : found;
    }
    case 'coverage':
    case 'best-coverage': {
      const factorOf = ({ calibrationDb }: Antenna): Bounded => mapBounded(calibrationDb, (db) => 10 ** (db / 20));
      const scaled = antennas.map((antenna) => ({ pattern: antenna.pattern, factor: factorOf(antenna) }));
      return bestLevelReached(scaled, request, share);
    }
  }
}

/** A figure of one antenna, of a pair or of several, as its kind has it. */
export function evaluate(request: FigureRequest, antennas: readonly Antenna[], outdoor?: Outdoor): Bounded {
  const found = uncalibrated(request, antennas, outdoor);
  const { level, takes } = FIGURE_KINDS[request.figure];
  // A coverage compares antennas, so their calibrations are in it already.
  if (!level || takes.includes('share')) return found;
  const calibrated = addLevels(found, antennas[0].calibrationDb);
  const floored = (raw: number, db: number): number => (raw <= FLOOR_DB ? FLOOR_DB : Math.max(FLOOR_DB, db));
  const [low, high] = [0, 1].map((end) => floored(found.interval95[end], calibrated.interval95[end]));
  return { value: floored(found.value, calibrated.value), interval95: [low, high] };
}
