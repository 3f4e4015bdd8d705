import type { Warning } from '../core/errors.ts';
import type { Budget, Provenance, ReportSettings, ResultRow } from './outcome.ts';

/** A scenario key that a campaign varies. */
export interface VariedKey {
  /** As in the campaign file: `frequency`, `range.thetaMax`, `sources.0.position`. */
  readonly key: string;
  /** Each value as short text, in the file's order. The text is the user's. */
  readonly labels: readonly string[];
  /** Each value in SI, degrees or dB, where all are quantities of one kind. */
  readonly numbers?: readonly number[];
  /** The unit of `numbers`, where the file names one: `Hz`, `m`, `deg`, `dB`, `S/m`. */
  readonly unit?: string;
  /** Whether a setting has to meet the limit at every value of this key, as it has across the band. */
  readonly worstOver: boolean;
}

/** One combination of the varied values. */
export interface CaseResult {
  /** From 1, in the order of the file, with the last key changing fastest. */
  readonly number: number;
  /** For each varied key, the index of its value. */
  readonly choices: readonly number[];
  /** Empty for a case that failed. */
  readonly results: readonly ResultRow[];
  readonly warnings: readonly Warning[];
  /** Where the scenario asks for an uncertainty budget. */
  readonly budgets?: readonly Budget[];
  /** Why the case could not be computed. */
  readonly error?: string;
  /** Whether the cause of `error` lies in the scenario or its files. */
  readonly badInput?: boolean;
}

/** One combination of the keys that are not `worstOver`, judged at its worst over those that are. */
export interface SettingVerdict {
  /** For each varied key, the index of its value; null for the `worstOver` keys. */
  readonly choices: readonly (number | null)[];
  /** `failed`: no limit is missed, but a case could not be computed. `no-limit`: no row has a limit. */
  readonly verdict: 'meets' | 'misses' | 'failed' | 'no-limit';
  /** The row with the least margin to its limit, or with no limits the highest ENL. Absent when every case failed. */
  readonly worst?: { readonly caseNumber: number; readonly row: ResultRow };
}

/** All that a report shows of a campaign. */
export interface CampaignResult {
  readonly name: string;
  readonly description?: string;
  readonly varied: readonly VariedKey[];
  readonly cases: readonly CaseResult[];
  /** Which settings meet the limit, in the order of the cases. */
  readonly settings: readonly SettingVerdict[];
  /** The scenario's `report` key. */
  readonly report: ReportSettings;
  /** `settings` is the campaign, with its scenario inline, as YAML. */
  readonly provenance: Provenance;
}
