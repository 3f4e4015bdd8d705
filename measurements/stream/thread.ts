// A thread that transforms whole frequencies.
import { serialize } from 'node:v8';
import { dropIdlePlans } from '../../core/plan-cache.ts';
import { type Task, transformFrequency } from './frequency.ts';

export default async function serialisedPiece(task: Task): Promise<Uint8Array> {
  const { piece } = await transformFrequency(task);
  // The next frequency can use none of this one's plans.
  dropIdlePlans();
  dropIdlePlans();
  return serialize(piece);
}
