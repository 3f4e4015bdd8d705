// A thread that transforms whole frequencies, and prints their patterns.
import { serialize } from 'node:v8';
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { dropIdlePlans } from '../../core/plan-cache.ts';
import { type Task, transformFrequency } from './frequency.ts';
import { type Printing, printed } from './output.ts';

/** Hands a value over without copying these arrays of it. Small ones share their buffer, and are copied. */
function handedOver(value: object, arrays: readonly Uint8Array[]): unknown {
  const own = arrays.filter(({ byteLength, buffer }) => byteLength === buffer.byteLength);
  return move({ [valueSymbol]: value, [transferableSymbol]: own.map(({ buffer }) => buffer) });
}

export function print(printing: Printing): unknown {
  const chunks = [...printed(printing)];
  return handedOver(chunks, chunks);
}

export default async function serialisedPiece(task: Task): Promise<unknown> {
  const { piece } = await transformFrequency(task);
  // The next frequency can use none of this one's plans.
  dropIdlePlans();
  dropIdlePlans();
  const bytes = serialize(piece);
  return handedOver(bytes, [bytes]);
}
