/**
 * Tunes V8 for the threads that start after this call. Each case's arrays set off full collections, which discard
 * optimized code, and compiling it again takes a core from the other threads. A larger heap to begin with makes them
 * rarer, and a higher threshold leaves lukewarm functions alone. The flags hold for the whole process, which is why
 * the commands set them and the library does not.
 */
export async function tuneThreads(): Promise<void> {
  const { setFlagsFromString } = await import('node:v8');
  setFlagsFromString('--initial-old-space-size=64');
  // A thread collects the plans that it has dropped, which keeps a long campaign as small as a short one.
  setFlagsFromString('--expose-gc');
  // Later versions of V8 do not have this flag.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=1500000');
}
