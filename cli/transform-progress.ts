import type { TransformFileOptions } from '../measurements/transform-file-options.ts';
import { ProgressBar } from './progress-bar.ts';
import { tuneForLargeArrays, tuneThreads } from './thread-tuning.ts';

/** Shows a transform's messages, and a bar if it has several frequencies. `end` leaves the bar's line. */
export function transformProgress(): Required<Pick<TransformFileOptions, 'onProgress' | 'onAdvance'>> & {
  end(): void;
} {
  const bar = new ProgressBar(process.stderr, 'frequencies');
  let resumed = false;
  return {
    onProgress: (message) => bar.say(message),
    onAdvance(progress) {
      // Only now, since the tuning would slow down a single frequency.
      if (progress.done === 0) {
        tuneThreads();
        tuneForLargeArrays();
      }
      if (progress.reused > 0 && !resumed) bar.say('going on from where an earlier run stopped');
      resumed = progress.reused > 0;
      bar.update(progress);
    },
    end: () => bar.end(),
  };
}
