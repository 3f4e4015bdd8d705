import { z } from 'zod';
import type { Box } from '../../core/fields/box.ts';
import type { GroundSpec } from '../../core/grounds/ground.ts';
import type { ThetaWindow } from '../../core/metrics/enl.ts';
import type { MethodName, MethodSettings } from '../../core/truncation/reconstruction.ts';
import { angle, length, level, oneOrMore, plainNumber, positive } from '../../formats/settings/quantity.ts';
import type { Outcome, ReportSettings } from '../../results/outcome.ts';
import { archSpec } from './arch.ts';
import { bodySpec, fullWaveSpec } from './body.ts';
import { budgetSpec } from './budget.ts';
import { calibrationSpec } from './calibration.ts';
import { frequencies } from './frequencies.ts';
import { floorSpec, groundSpec } from './ground.ts';
import { impairmentsSpec } from './impairments.ts';
import { type Limits, limits, methods, type ScenarioMethod, settings } from './methods.ts';
import { probeSpec } from './probe.ts';
import { type PresetName, type RangeGeometry, range } from './range.ts';
import { filePath, reportSettings, text } from './report.ts';
import { poseSpec, samplingSpec } from './sampling.ts';
import { type SourceSpec, sourceSpec } from './sources.ts';

export const SCENARIO_FORMAT_VERSION = 1;

const box = z.tuple([length, length, length, length, length, length], {
  error: 'must be six lengths, [x0, x1, y0, y1, z0, z1]',
});

const vehicle = z.strictObject({
  box: box.optional().describe('x0, x1, y0, y1, z0, z1 round every radiating part. Default: round the sources.'),
  wheelsZ: length.optional().describe('The height of the wheels, and so of floor and ground. Default -0.4 m.'),
  lift: length.optional().describe('Raises sources, box and wheels together. Default 0.'),
  body: bodySpec.optional().describe('A model of the bare body, for the method eqc+body.'),
});

const window = z
  .tuple([angle, angle], { error: 'must be two angles, [from, to]' })
  .refine(([from, to]) => from >= 0 && from < 90 && from <= to && to <= 90, 'must run upwards within 0–90°');

/** A scenario as it is written: units read, no default filled in. */
export const scenarioSchema = z.strictObject({
  $schema: z.string().optional().describe('For editors.'),
  formatVersion: z.int().min(1).max(SCENARIO_FORMAT_VERSION, 'is from a newer roadfield').optional(),
  name: text.optional().describe("Its name in results. Default: the file's."),
  description: text.optional(),
  frequency: frequencies.describe('One frequency, a list, or { from, to, count, spacing }.'),
  scale: positive(plainNumber).optional().describe('12 for a 1:12 model. Every other key stays at full scale.'),
  range: range.optional().describe("Where the probes are. Default: the paper's 4 m, 1°, 110°."),
  vehicle: vehicle.optional(),
  floor: oneOrMore(floorSpec).optional().describe('What the vehicle is measured over. Default absorber.'),
  grounds: oneOrMore(groundSpec).optional().describe('What the pattern is predicted for. Default asphalt.'),
  sources: z.array(sourceSpec).min(1).optional().describe('What radiates.'),
  nearField: filePath.optional().describe('A near-field table, in place of sources.'),
  references: z
    .record(z.string(), filePath)
    .optional()
    .describe('The true patterns for nearField: a file under "free", and one under each ground\'s name.'),
  referenceOriginZ: length
    .optional()
    .describe('The height to which the phase of the references is referred. Default 0.'),
  fullWave: fullWaveSpec.optional().describe('A vehicle with its antenna, solved in full, in place of sources.'),
  probe: probeSpec.optional(),
  arch: archSpec.optional(),
  sampling: samplingSpec.optional(),
  pose: poseSpec.optional(),
  impairments: impairmentsSpec.optional(),
  budget: budgetSpec.optional(),
  calibration: calibrationSpec.optional(),
  assumed: z.array(z.string()).optional().describe('Keys whose values the report marks as assumptions.'),
  seed: z.int().min(0).optional().describe('Of the impairments and the budget. Default 1.'),
  methods: methods.optional().describe('Default: zp, imf and eqc, and eqc+body where there is a body.'),
  settings: settings.optional().describe('Overrides of what each method picks for itself.'),
  limits: limits.optional().describe('The highest ENL in dB that passes, by method.'),
  window: z
    .union([window, z.literal('validity')])
    .optional()
    .describe('The θ over which ENL is taken. Default [70, 90]; "validity" is from 180° − thetaMax.'),
  tolerance: level
    .refine((value) => value < 0, 'must be under 0 dB: it is a level from the peak')
    .optional()
    .describe('The trusted region is where the error bar is under this level from the peak. Default -30 dB.'),
  paper: z.enum(['table', 'gain-change']).optional().describe("Which of the paper's figures to show beside ours."),
  report: reportSettings.optional(),
});

export type WrittenScenario = z.output<typeof scenarioSchema>;

type Pieces =
  | 'nearField'
  | 'references'
  | 'referenceOriginZ'
  | 'fullWave'
  | 'probe'
  | 'arch'
  | 'sampling'
  | 'pose'
  | 'impairments'
  | 'budget'
  | 'calibration';

/** A checked scenario with its defaults: plain JSON, in SI and degrees, at full scale. docs/scenarios.md has each key. */
export interface Scenario extends Readonly<Pick<WrittenScenario, Pieces>> {
  readonly name: string;
  readonly description?: string;
  /** What its paths are relative to. */
  readonly folder: string;
  /** In Hz, ascending. */
  readonly frequency: readonly number[];
  readonly scale: number;
  /** Complete, but for a `nearField`, whose table has the rest. */
  readonly range: Partial<RangeGeometry> & { readonly preset?: PresetName };
  /** Before the lift. */
  readonly vehicle: {
    readonly box?: Box;
    readonly wheelsZ: number;
    readonly lift: number;
    readonly body?: z.output<typeof bodySpec>;
  };
  readonly floor: readonly GroundSpec[];
  readonly grounds: readonly GroundSpec[];
  readonly sources?: readonly SourceSpec[];
  readonly assumed: readonly string[];
  readonly seed: number;
  readonly methods: readonly ScenarioMethod[];
  readonly settings: Readonly<Partial<Record<MethodName, MethodSettings>>>;
  readonly limits: Limits;
  readonly window: ThetaWindow;
  readonly tolerance: number;
  readonly paper?: Outcome['paper'];
  readonly report: ReportSettings;
  /** The keys that units and literals do not survive in, as they were written: with the rest they repeat the run. */
  readonly asWritten: Readonly<Record<string, unknown>>;
}
