import type { CampaignProgress } from '../campaigns/progress.ts';

const BAR_WIDTH = 24;
/** A log file gets a line for each tenth of the work, and otherwise one this often. */
const LOG_EVERY_MS = 15_000;
const REDRAW_MS = 100;

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 90) return `${whole} s`;
  const minutes = Math.round(whole / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function lineOf({ total, done, failed, secondsLeft }: CampaignProgress, things: string): string {
  const bar = '#'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '-');
  return [
    `[${bar}] ${done}/${total} ${things}`,
    ...(failed > 0 ? [`${failed} failed`] : []),
    ...(secondsLeft !== undefined && done < total ? [`about ${duration(secondsLeft)} left`] : []),
  ].join(', ');
}

type Screen = Pick<NodeJS.WriteStream, 'write' | 'isTTY' | 'columns'>;

/** One line that is redrawn on a terminal, and a few plain lines anywhere else. */
export class ProgressBar {
  #onScreen = '';
  #shownMs = -Infinity;
  #shownTenth = -1;
  #estimated = false;

  constructor(
    private readonly screen: Screen = process.stderr,
    private readonly things = 'cases',
  ) {}

  update(progress: CampaignProgress): void {
    const { done, total, secondsLeft } = progress;
    const [tenth, estimated] = [Math.floor((10 * done) / total), secondsLeft !== undefined];
    const redraws = this.screen.isTTY && process.env.TERM !== 'dumb';
    const due = performance.now() - this.#shownMs > (redraws ? REDRAW_MS : LOG_EVERY_MS);
    if (!due && tenth === this.#shownTenth && estimated === this.#estimated) return;
    [this.#shownMs, this.#shownTenth, this.#estimated] = [performance.now(), tenth, estimated];
    if (!redraws) {
      this.screen.write(`${lineOf(progress, this.things)}\n`);
      return;
    }
    // A line that wrapped could not be drawn over.
    this.#onScreen = lineOf(progress, this.things).slice(-(this.screen.columns || 80) + 1);
    this.screen.write(`\r${this.#onScreen}\x1b[K`);
    if (done === total) this.end();
  }

  /** A message above the bar. */
  say(message: string): void {
    this.screen.write(this.#onScreen ? `\r\x1b[K${message}\n${this.#onScreen}` : `${message}\n`);
  }

  end(): void {
    if (this.#onScreen) this.screen.write('\n');
    this.#onScreen = '';
  }
}
