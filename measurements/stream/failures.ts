import { InputError } from '../../core/errors.ts';
import { formatFrequency } from '../../core/units.ts';
import { isInBand, worstDecision } from '../../results/conformity.ts';
import type { FigureSheet } from '../../results/figures.ts';
import type { ScanHead } from '../figures/options.ts';

/** A scan that could not be transformed. */
export interface Failure {
  readonly frequencyHz: number;
  readonly port?: string;
  /** It names the file, the scan and the cause. */
  readonly message: string;
  /** Whether the scan or the options are at fault, and not the program or the machine. */
  readonly badInput: boolean;
}

export function failureOf(error: unknown, { path, at, head }: { path: string; at: string; head: ScanHead }): Failure {
  const cause = error instanceof Error ? error.message : String(error);
  const badInput = error instanceof InputError;
  const place = badInput && cause.startsWith(path) ? (cause.includes(at) ? '' : at) : `${path}: ${at}`;
  return {
    frequencyHz: head.frequencyHz,
    ...(head.port !== undefined && { port: head.port }),
    message: place + cause,
    badInput,
  };
}

/** No limit passes in a band in which one of its ports could not be transformed. */
export function allowingFor(failures: readonly Failure[], sheet: FigureSheet): FigureSheet {
  const { conformity } = sheet;
  if (!conformity || failures.length === 0) return sheet;
  const checks = conformity.checks.map((check) => {
    const band = conformity.bands.find(({ name }) => name === check.band);
    const missed = failures.find(({ frequencyHz, port }) => {
      const named = sheet.frequencies.some(({ ports }) => ports.includes(port ?? ''));
      return band && isInBand(band, frequencyHz) && (!named || check.ports.includes(port ?? ''));
    });
    if (!missed || check.decision !== 'pass') return check;
    const cause = `the scan at ${formatFrequency(missed.frequencyHz)} could not be transformed`;
    return { ...check, decision: 'undecided' as const, cause };
  });
  return { ...sheet, conformity: { ...conformity, checks, decision: worstDecision(checks) } };
}
