import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser } from 'puppeteer-core';
import { runChild } from '../formats/child.ts';
import { guard, onExit } from '../formats/cleanup.ts';
import { lastResortFont } from './last-resort-font.ts';
import { clipped, oneLine } from './text.ts';

/** A browser that talks to no network. */
const flags = (): string[] => [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--font-render-hinting=none',
  '--host-resolver-rules=MAP * ~NOTFOUND',
  '--no-pings',
  // Chromium refuses to start its sandbox as root.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

const SANDBOX_REMEDY =
  'It needs its sandbox: install the package chromium-sandbox or Google Chrome, or allow unprivileged user namespaces';

/** Puppeteer says only that the browser has gone, so start it once more and take its own last words. */
async function ownCause(path: string, folder: string, env: NodeJS.ProcessEnv): Promise<string | undefined> {
  const args = ['--headless', `--user-data-dir=${join(folder, 'again')}`, ...flags(), '--dump-dom', 'about:blank'];
  const { output, status } = await runChild([path, ...args], { timeLimitS: 20, env, keptCharacters: 20_000 });
  if (status === 0) return undefined;
  const lines = output.split('\n').filter((line) => line.trim());
  const line = lines.find((text) => /sandbox|namespace|FATAL/i.test(text)) ?? lines.slice(-3).join(' ');
  const cause = clipped(oneLine(line.replace(/^\[[^\]]*\]\s*/, '')), 300) || `it ended with status ${status}`;
  return /sandbox|namespace/i.test(line) ? `${cause.replace(/\.$/, '')}. ${SANDBOX_REMEDY}` : cause;
}

/** Runs `job` in a browser. Neither it nor its files outlast the job, or the process if a signal ends that first. */
export async function withBrowser<T>(executablePath: string, job: (browser: Browser) => Promise<T>): Promise<T> {
  const { launch } = await import('puppeteer-core');
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-'));
  const removeFolder = guard({ path: folder });
  const stop = new AbortController();
  const forget = onExit(() => stop.abort());
  let browser: Browser | undefined;
  try {
    const env = { ...process.env, ...lastResortFont(folder), TMPDIR: folder };
    browser = await launch({
      ...{ executablePath, env, pipe: true, timeout: 120_000, args: flags(), signal: stop.signal },
      userDataDir: join(folder, 'profile'),
      // Puppeteer's own handlers would close the browser and let the process go on as if nothing had happened.
      ...{ handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false },
    }).catch(async (error: Error) => {
      const cause = await ownCause(executablePath, folder, env).catch(() => undefined);
      throw cause ? new Error(cause, { cause: error }) : error;
    });
    return await job(browser);
  } finally {
    await browser?.close().catch(() => {});
    stop.abort();
    await Promise.all([forget(), removeFolder()]);
  }
}
