import { addLevels, mapBounded } from '../../core/metrics/figures/figure.ts';
import type { Reconstruction } from '../../core/truncation/reconstruction.ts';
import { REFERENCE_DIRECTIVITY_DBI } from '../../emulator/reference-antenna.ts';
import { radiatedLevel } from '../../measurements/figures/radiated.ts';
import { gainOffsetDb, substitute } from '../../measurements/figures/substitution.ts';
import type { CalibrationScore } from '../../results/figures.ts';
import type { ResultRow } from '../../results/outcome.ts';
import type { EmulatedScan, Graded } from '../run/emulated-scan.ts';
import type { VehicleUnderTest } from '../vehicles/vehicle.ts';
import { feedOf, rangeGainOf, referenceScan } from './range.ts';

function scored(row: ResultRow, calibration: CalibrationScore): ResultRow {
  const { errorDb, limitDb = Infinity } = calibration;
  if (Math.abs(errorDb) <= limitDb) return { ...row, calibration };
  const cause = `the calibration is off by ${errorDb.toFixed(3)} dB, and must be within ${limitDb} dB`;
  return { ...row, calibration, pass: false, explanation: [row.explanation, cause].filter(Boolean).join('; ') };
}

/** Calibrates the range as `transform --reference-scan` does, and adds to a method's rows how that went. */
export async function withCalibration(
  graded: Graded,
  reconstruction: Reconstruction,
  scan: EmulatedScan,
  underTest: VehicleUnderTest,
): Promise<Graded> {
  const { calibration: spec } = scan.scenario;
  if (!spec || reconstruction.method !== 'eqc') return graded;
  const { by: quantity = 'efficiency', reference: { efficiency = 0 } = {}, limit } = spec;
  scan.tell(`the reference antenna, by its ${quantity}`);
  const feed = await feedOf(spec, underTest);
  const near = await referenceScan(scan, spec, underTest, scan.near, scan.floor);
  const levelDb = efficiency + (quantity === 'gain' ? REFERENCE_DIRECTIVITY_DBI : 0);
  const { correctionDb, warnings } = await substitute(near, { quantity, levelDb }, scan);
  const error = mapBounded(correctionDb, (db) => db + rangeGainOf(spec));
  // The transform is linear, so that of the readings is that of the field with the range's gain added.
  const found = addLevels(
    mapBounded(radiatedLevel(reconstruction, scan), (db) => db + gainOffsetDb(feed.inputPowerW)),
    error,
  );
  const score: CalibrationScore = {
    by: quantity,
    errorDb: error.value,
    error95Db: error.interval95,
    ...(limit !== undefined && { limitDb: limit }),
    efficiencyDb: found.value,
    efficiency95Db: found.interval95,
    trueEfficiencyDb: feed.efficiencyDb,
  };
  const doubts = warnings.map(({ code, message }) => ({ code, message: `the reference antenna: ${message}` }));
  return { ...graded, rows: graded.rows.map((row) => scored(row, score)), warnings: [...graded.warnings, ...doubts] };
}
