import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Warning } from '../core/errors.ts';
import { writeAtomically } from '../formats/output.ts';
import { fileError } from '../formats/refusal.ts';
import { findBrowser } from './browser.ts';
import { type PageFurniture, printPdf } from './pdf.ts';
import { clipped, oneLine } from './text.ts';

export interface ReportOptions {
  /** Whether to print report.pdf too. Default true. */
  readonly pdf?: boolean;
}

/** The paths written. With no `pdf` where one was asked for, a warning says why. */
export interface WrittenReport {
  readonly html: string;
  readonly pdf?: string;
  readonly warnings: Warning[];
}

function noBrowser(): Warning {
  const chosen = process.env.ROADFIELD_BROWSER;
  const cause = chosen
    ? `ROADFIELD_BROWSER is "${oneLine(chosen)}", which is not a program`
    : 'no Chrome, Chromium or Edge was found';
  return {
    code: 'no-browser',
    message: `no PDF was made: ${cause}. Install a browser (on Debian: apt install chromium) or set ROADFIELD_BROWSER to its path, and run again; or open report.html in any browser and print it`,
  };
}

/** Writes report.html and, where a browser can print it, report.pdf. */
export async function publish(
  source: string,
  furniture: PageFurniture,
  dir: string,
  options: ReportOptions,
): Promise<WrittenReport> {
  const [html, pdf] = [join(dir, 'report.html'), join(dir, 'report.pdf')];
  await mkdir(dir, { recursive: true }).catch((error) => {
    throw fileError(dir, 'written', error);
  });
  await writeAtomically(html, source);
  // An earlier run's PDF would pass for this one's.
  await rm(pdf, { force: true });
  if (options.pdf === false) return { html, warnings: [] };
  const browser = findBrowser();
  if (!browser) return { html, warnings: [noBrowser()] };
  let printed: Uint8Array;
  try {
    printed = await printPdf(browser, source, furniture);
  } catch (error) {
    const cause = clipped(oneLine(error instanceof Error ? error.message : String(error)), 400);
    const message = `no PDF was made: ${browser} failed (${cause}). Set ROADFIELD_BROWSER to another Chrome, Chromium or Edge, or open report.html and print it`;
    return { html, warnings: [{ code: 'browser-failed', message }] };
  }
  await writeAtomically(pdf, printed);
  return { html, pdf, warnings: [] };
}
