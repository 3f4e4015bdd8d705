import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Warning } from '../core/errors.ts';
import { removeOutput, writeAtomically, writeEach } from '../formats/output.ts';
import { fileError } from '../formats/refusal.ts';
import { findBrowsers } from './browser.ts';
import type { RenderedPage } from './page.ts';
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

/** The PDF from the first browser that works, or why there is none. */
async function print(html: string, furniture: PageFurniture): Promise<Uint8Array | Warning> {
  const failures: string[] = [];
  for (const browser of findBrowsers()) {
    try {
      return await printPdf(browser, html, furniture);
    } catch (error) {
      failures.push(
        `${browser} failed (${clipped(oneLine(error instanceof Error ? error.message : String(error)), 500)})`,
      );
    }
  }
  if (failures.length === 0) return noBrowser();
  const message = `no PDF was made: ${failures.join('; ')}. Set ROADFIELD_BROWSER to another Chrome, Chromium or Edge, or open report.html and print it`;
  return { code: 'browser-failed', message };
}

/** Writes report.html and, where a browser can print it, report.pdf. */
export async function publish(
  page: RenderedPage,
  furniture: PageFurniture,
  dir: string,
  options: ReportOptions,
): Promise<WrittenReport> {
  const [html, pdf] = [join(dir, 'report.html'), join(dir, 'report.pdf')];
  await mkdir(dir, { recursive: true }).catch((error) => {
    throw fileError(dir, 'written', error);
  });
  let written: WrittenReport = { html, warnings: [...page.warnings] };
  await writeEach(
    () => writeAtomically(html, page.html),
    async () => {
      await removeOutput(pdf);
      if (options.pdf === false) return;
      const printed = await print(page.html, furniture);
      if ('code' in printed) written.warnings.push(printed);
      else {
        await writeAtomically(pdf, printed);
        written = { html, pdf, warnings: written.warnings };
      }
    },
  );
  return written;
}
