// The library. Every name here is kept in later releases; what is not exported may change.

// Lets `reconstruct` keep its plans on disk and build them on all cores.
import './measurements/plans/supplier.ts';

export { type Campaign, loadCampaign, parseCampaign } from './campaigns/plan/campaign.ts';
export type { CampaignProgress } from './campaigns/progress.ts';
export { type CampaignWorker, startWorker, type WorkerOptions } from './campaigns/queue/worker.ts';
export { type SweepOptions, type SweepResult, sweep } from './campaigns/sweep.ts';
export type { Complex } from './core/complex.ts';
export { InputError, type Warning } from './core/errors.ts';
export type { Box, Vector3 } from './core/fields/box.ts';
export type { FarField, Field, NearField } from './core/fields/field.ts';
export { type Grid, regularGrid } from './core/fields/grid.ts';
export type { Pose } from './core/fields/pose.ts';
export type { Probe, ProbePattern } from './core/fields/probe.ts';
export type { MeasuredField, ScatteredNearField } from './core/fields/scattered.ts';
export type { Ground, GroundSpec } from './core/grounds/ground.ts';
export { applyGround } from './core/grounds/image.ts';
export { MATERIAL_NAMES, resolveGround } from './core/grounds/materials.ts';
export { type BandFigures, bandFigures, bandPower } from './core/metrics/bands.ts';
export { peakDirectivity } from './core/metrics/directivity.ts';
export { averagedAzimuthCut, compare, type Enl, type ThetaWindow, validityWindow } from './core/metrics/enl.ts';
export type { Bounded, Figure, FigureName, FigureRequest } from './core/metrics/figures/figure.ts';
export type { Interval, RadiatedPower } from './core/metrics/intervals.ts';
export type { BarName } from './core/metrics/trust.ts';
export { type TrustedRegion, trustedRegion } from './core/metrics/trust.ts';
export type { ProbeGains } from './core/probes/calibration.ts';
export { type HotSpot, type RadiationPicture, radiationPicture } from './core/radiation/picture.ts';
export type { CheckSettings, Restatement } from './core/truncation/checks/settings.ts';
export { reconstruct } from './core/truncation/reconstruct.ts';
export type {
  Diagnostics,
  MethodName,
  MethodSettings,
  PatternOptions,
  Reconstruction,
  ReconstructOptions,
} from './core/truncation/reconstruction.ts';
export { analyze } from './core/waves/analysis.ts';
export { modeIndex, type SphericalWaves } from './core/waves/expansion.ts';
export { wavesOverGround } from './core/waves/ground-image.ts';
export { farFieldOf, nearFieldOf } from './core/waves/synthesis.ts';
export { type ExactFarFieldOptions, exactFarField } from './emulator/far-field.ts';
export type { Impairments } from './emulator/impairments/impairments.ts';
export { impairNearField } from './emulator/impairments/table.ts';
export { type EmulateOptions, type EmulateScanOptions, emulateNearField, emulateScan } from './emulator/near-field.ts';
export { type ProbeSpec, probeAt } from './emulator/probe.ts';
export type { Sampling } from './emulator/sampling.ts';
export { dipoleCloud } from './emulator/sources/cloud.ts';
export type { Source } from './emulator/sources/source.ts';
export { convertFile, writeWaves } from './formats/convert.ts';
export { describeFile, type FileInfo, type InfoOptions } from './formats/info.ts';
export { type ReadOptions, readFarFields, readFields, readNearFields, readWaves } from './formats/read.ts';
export { readScans } from './formats/scans.ts';
export { clearCache, describeCache, type StoreContents } from './formats/store-contents.ts';
export { writeFields } from './formats/write.ts';
export { type CouplingCorrection, type CouplingOptions, correctCoupling } from './fullwave/coupling/correct.ts';
export type { SolverOptions } from './fullwave/nec2c/run.ts';
export { type FullWaveOptions, type FullWaveSolution, solveFullWave } from './fullwave/solve.ts';
export type { BodySpec, FullWaveSpec } from './fullwave/specs.ts';
export { type CompareFilesOptions, type Comparison, compareFiles } from './measurements/compare-files.ts';
export { type HuygensBox, huygensBox } from './measurements/currents/huygens-box.ts';
export type { Assessed } from './measurements/figures/assess.ts';
export type { FiguresOptions, ReferenceAntenna } from './measurements/figures/options.ts';
export { type GroundFileOptions, groundFile } from './measurements/ground-file.ts';
export type { Failure as ScanFailure } from './measurements/stream/failures.ts';
export type { TransformSummary } from './measurements/summary.ts';
export { type Transformed, type TransformOptions, transform } from './measurements/transform.ts';
export { type TransformedFile, type TransformFileOptions, transformFile } from './measurements/transform-file.ts';
export type { TransformProgress } from './measurements/transform-file-options.ts';
export type { ReportOptions, WrittenReport } from './reports/publish.ts';
export { writeReport } from './reports/write.ts';
export type { BarScore } from './results/bars.ts';
export type { BudgetSheet, SheetLine } from './results/budget-sheet.ts';
export type * from './results/campaign.ts';
export type * from './results/figures.ts';
export type * from './results/outcome.ts';
export { type BudgetOptions, runBudget } from './scenarios/budget/run.ts';
export { type CheckOptions, type CheckResult, check } from './scenarios/check/check.ts';
export { type Emulation, type EmulationOptions, emulate } from './scenarios/emulate.ts';
export { externalCommand } from './scenarios/external/command.ts';
export {
  ExternalError,
  type ExternalJob,
  type ExternalTransform,
  type TransformFunction,
} from './scenarios/external/transform.ts';
export { type InitOptions, initScenario, initSpecification } from './scenarios/init.ts';
export { listScenarios, loadScenario, parseScenario } from './scenarios/load/scenario.ts';
export { type RunOptions, runScenario } from './scenarios/run/scenario.ts';
export type { Scenario } from './scenarios/schema/scenario.ts';
export { type ValidateOptions, type Validation, validate } from './scenarios/validate.ts';
