import type { Warning } from '../core/errors.ts';
import type { Box } from '../core/fields/box.ts';
import type { FarField } from '../core/fields/field.ts';
import { groundWarnings } from '../core/grounds/materials.ts';
import { METHOD_NAMES } from '../core/truncation/reconstruction.ts';
import { probeAt } from '../emulator/probe.ts';
import { gradeExternal } from './external/grade.ts';
import type { ExternalTransform } from './external/transform.ts';
import { checkGradable, type Yardstick } from './grading.ts';
import { bodyOf, gradeMethod, gradeWithBody, optionsFor, reconstructed } from './methods.ts';
import type { Budget, FrequencyOutcome, ResultRow, Setup } from './results.ts';
import { ABSORBER, floorName } from './schema/ground.ts';
import { WITH_BODY } from './schema/methods.ts';
import { isAssumed, setupOf } from './setup.ts';
import { floorOn, groundOn, type Stage } from './stage.ts';
import { measure, type Rig, type Subject, type SubjectMaker } from './subjects/subject.ts';
import type { Graded, Trial } from './trial.ts';

/** All that one frequency of a scenario gave. */
export interface FrequencyRun {
  readonly outcome: FrequencyOutcome;
  readonly rows: readonly ResultRow[];
  readonly budgets: readonly Budget[];
  readonly warnings: readonly Warning[];
  readonly setup: Setup;
  /** Whether any reference has the coupling to a body in it. */
  readonly fullWave: boolean;
}

async function yardsticksOf(stage: Stage, subject: Subject, warnings: Warning[]): Promise<Yardstick[]> {
  const yardsticks = [];
  for (const spec of stage.scenario.grounds) {
    const ground = groundOn(stage, spec);
    const { ideal, fullWave } = await subject.over(ground);
    yardsticks.push({ ground, ideal, reference: (fullWave ?? ideal) as FarField, fullWave: !!fullWave });
    if (fullWave || stage.scenario.sources) continue;
    const message = `there is no reference over ${ground.name}, so its rows are against image theory on the free-space reference: they show truncation only, not coupling`;
    warnings.push({ code: 'no-full-wave-reference', message });
  }
  return yardsticks;
}

/** Runs our methods on one trial, and gives the vehicle box that they used. */
async function gradeOurs(trial: Trial, graded: Graded[]): Promise<Box | undefined> {
  const { methods } = trial.scenario;
  let box = trial.vehicleBox;
  for (const method of METHOD_NAMES) {
    const withBody = method === 'eqc' && methods.includes(WITH_BODY);
    if (!(methods.includes(method) || withBody) || (trial.floor && method !== 'eqc')) continue;
    const result = reconstructed(trial, method);
    box = result.vehicleBox;
    graded.push(gradeMethod(trial, result));
    if (withBody) graded.push(await gradeWithBody(trial, result));
  }
  return box;
}

async function budgetOf(trial: Trial, measurement: Rig): Promise<Budget[]> {
  const { scenario, wheelsZ, yardsticks } = trial;
  const { budget: settings, window, seed } = scenario;
  if (!settings) return [];
  const { runBudget } = await import('./budget/run.ts');
  let shown = -1;
  const onProgress = (done: number, total: number): void => {
    const tenth = Math.floor((10 * done) / total);
    if (tenth > shown) trial.tell(`uncertainty budget, ${done} of ${total}`);
    shown = tenth;
  };
  const [reconstruct, { ground }] = [optionsFor(trial, settings.method ?? 'eqc'), yardsticks[0]];
  const budget = runBudget({ measurement, reconstruct, ground, wheelsZ, window, settings, seed, onProgress });
  const terms = budget.terms.map((term) =>
    term.key && isAssumed(scenario, term.key) ? { ...term, assumed: true } : term,
  );
  return [{ ...budget, terms, frequencyHz: trial.fullScaleHz }];
}

/** Measures the subject over each floor, and grades every method over every ground. */
export async function runFrequency(
  stage: Stage,
  subjects: SubjectMaker,
  options: { readonly external?: ExternalTransform; readonly keepsPatterns: boolean },
): Promise<FrequencyRun> {
  const { scenario, frequencyHz, fullScaleHz, solver } = stage;
  const { external, keepsPatterns } = options;
  const materials = [...scenario.floor.filter((spec) => spec !== ABSORBER), ...scenario.grounds];
  const warnings = materials.flatMap((spec) => groundWarnings(spec, fullScaleHz));
  if (scenario.methods.includes(WITH_BODY)) {
    const { checkBody } = await import('../fullwave/correct.ts');
    await checkBody(bodyOf(scenario) ?? '', { frequencyHz, scale: scenario.scale, solver });
  }
  const subject = await subjects(stage);
  const yardsticks = await yardsticksOf(stage, subject, warnings);
  const free = keepsPatterns || external ? await subject.free() : undefined;
  const probe = scenario.probe && scenario.probe.correct !== false ? probeAt(scenario.probe, frequencyHz) : undefined;
  const { vehicleBox } = subject;

  const graded: Graded[] = [];
  const budgets: Budget[] = [];
  let setup: Setup | undefined;
  for (const spec of scenario.floor) {
    const [floor, name] = [floorOn(stage, spec), floorName(spec)];
    if (scenario.sources) stage.tell(`emulating the near field over ${name}`);
    const rig = await subject.rig(floor);
    const near = measure(rig, scenario.seed);
    const trial: Trial = { ...stage, near, vehicleBox, floor, floorName: name, probe, free, yardsticks, keepsPatterns };
    checkGradable(trial);
    // The program goes first: it is the likeliest to fail, and should not keep its user waiting.
    const theirs = external ? [await gradeExternal(trial, external)] : [];
    const box = await gradeOurs(trial, graded);
    graded.push(...theirs);
    if (setup) continue;
    setup = setupOf(trial, box ?? [0, 0, 0, 0, 0, 0], subject.positions);
    budgets.push(...(await budgetOf(trial, rig)));
  }

  const sizes = graded.find(({ correctionSizes }) => correctionSizes)?.correctionSizes;
  const grounds = yardsticks.map(({ ground, reference, ideal }) => {
    const correctionSize = sizes?.get(ground.name);
    return { ground, reference, ideal, ...(correctionSize && { correctionSize }) };
  });
  const rows = graded.flatMap((part) => part.rows);
  return {
    outcome: {
      frequencyHz: fullScaleHz,
      referenceFree: free,
      grounds,
      methods: graded.flatMap((part) => part.outcomes),
    },
    rows: grounds.flatMap(({ ground }) => rows.filter((row) => row.ground === ground.name)),
    budgets,
    warnings: [...warnings, ...subject.warnings, ...graded.flatMap((part) => part.warnings)],
    setup: setup as Setup,
    fullWave: yardsticks.some(({ fullWave }) => fullWave),
  };
}
