import { setFlagsFromString } from 'node:v8';

/** Every core has a thread of its own, so one that waited for the collector's helpers would wait for another's turn. */
const OWN_COLLECTION = [
  'parallel-scavenge',
  'parallel-compaction',
  'parallel-pointer-update',
  'concurrent-sweeping',
  'concurrent-array-buffer-sweeping',
];

/** V8 renames its flags, and does not promise that they can be set while it runs. */
const TRIED_ON = [20, 22, 24];

/**
 * Tunes V8 for the threads that start after this call. The flags hold for the whole process, which is why the commands
 * set them and the library does not. Those of marking must stay as they are: changing them crashes a running V8.
 */
export function tuneThreads(): void {
  const node = Number.parseInt(process.versions.node, 10);
  // Each case's arrays set off full collections, which discard optimized code. A larger first heap makes them rarer.
  setFlagsFromString('--initial-old-space-size=64');
  // A thread collects the plans that it has dropped, which keeps a long campaign as small as a short one.
  setFlagsFromString('--expose-gc');
  if (!TRIED_ON.includes(node)) return;
  // A higher threshold leaves lukewarm functions uncompiled.
  setFlagsFromString(node === 20 ? '--interrupt-budget=1500000' : '--invocation-count-for-turbofan=30000');
  for (const work of OWN_COLLECTION) setFlagsFromString(`--no-${work}`);
}

/**
 * The thread that hands out frequencies has a heap of a few megabytes, and passes on arrays of as many for each scan.
 * V8 counts them against that heap, and would collect all of it for every other scan.
 */
export function tuneForLargeArrays(): void {
  setFlagsFromString('--heap-growing-percent=300');
}
