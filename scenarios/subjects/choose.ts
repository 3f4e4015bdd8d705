import type { Scenario } from '../schema/scenario.ts';
import type { SubjectMaker } from './subject.ts';
import { tableSubjects } from './tables.ts';

/** The kind of subject that the scenario has. `graded` is whether its patterns over the grounds will be wanted. */
export function subjectsOf({ nearField, fullWave }: Scenario, graded: boolean): SubjectMaker {
  if (fullWave) return async (stage) => (await import('./full-wave.ts')).fullWaveSubject(stage, fullWave, graded);
  return nearField ? tableSubjects() : async (stage) => (await import('./sources.ts')).sourcesSubject(stage);
}
