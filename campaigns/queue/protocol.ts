// What a sweep and its workers agree on. A job holds cases that share a plan. Each outcome comes back by itself,
// through the sweep's inbox, so that a worker that is killed loses only the case in hand.
import { z } from 'zod';
import { VERSION } from '../../results/provenance.ts';

export const PREFIX = 'roadfield';

/** One queue for each version: another's numbers would be stored under this one's hash. */
export const QUEUE_NAME: string = `cases-${VERSION}`;

/** What a sweep that never came back leaves behind goes after a week. */
export const KEEP_S = 7 * 24 * 3600;

const hex = (digits: number): z.ZodString => z.string().regex(new RegExp(`^[0-9a-f]{${digits}}$`));

const sentCase = z.strictObject({
  hash: hex(64),
  name: z.string(),
  /** The scenario as it would be written. */
  document: z.record(z.string(), z.unknown()),
  /** For each file that the scenario names, the hash under which its contents are in Redis. */
  files: z.array(z.strictObject({ name: z.string(), sha256: hex(64) })),
});

export const jobSchema = z.strictObject({
  sweep: hex(24),
  plan: z.string(),
  cases: z.array(sentCase),
  /** Workers on which these cases have failed, and which leave them to others. */
  avoid: z.array(z.string()).optional(),
});

export type SentCase = z.output<typeof sentCase>;
export type JobData = z.output<typeof jobSchema>;

/** One sweep's own keys in Redis. */
export interface SweepKeys {
  /** A set of the hashes of the cases that it waits for. A worker passes over any other. */
  readonly wanted: string;
  /** Outcomes as JSON, by the hash of their case, until the sweep has stored them. */
  readonly inbox: string;
  /** The contents of files, by their hash. */
  readonly files: string;
}

export function sweepKeys(sweepId: string): SweepKeys {
  const key = (name: string): string => `${PREFIX}:sweep:${sweepId}:${name}`;
  return { wanted: key('wanted'), inbox: key('inbox'), files: key('files') };
}
