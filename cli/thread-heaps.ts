/**
 * Gives the threads that start after this call a heap limit to begin with. From V8's own small one, a case's arrays
 * set off a full collection, which also discards optimized code: a quarter of a campaign's time. It holds for the
 * whole process, which is why the commands set it and the library does not.
 */
export async function widenThreadHeaps(): Promise<void> {
  (await import('node:v8')).setFlagsFromString('--initial-old-space-size=128');
}
