import type { Browser } from 'puppeteer-core';
import { markup } from './markup.ts';
import { clipped, oneLine } from './text.ts';

/** What every printed page carries. */
export interface PageFurniture {
  readonly title: string;
  readonly id: string;
  readonly paper: 'A4' | 'Letter';
}

/** Starts a browser that talks to no network. */
export async function launchBrowser(executablePath: string): Promise<Browser> {
  const { launch } = await import('puppeteer-core');
  return launch({
    executablePath,
    pipe: true,
    timeout: 120_000,
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-gpu',
      '--font-render-hinting=none',
      '--host-resolver-rules=MAP * ~NOTFOUND',
      '--no-pings',
      // Chromium refuses to start its sandbox as root.
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ],
  });
}

function footer({ title, id }: PageFurniture): string {
  const cut = 'overflow:hidden;text-overflow:ellipsis;white-space:nowrap;unicode-bidi:isolate';
  return markup`<div style="display:flex;gap:6mm;width:100%;margin:0 17mm 3mm;font:7.5pt Helvetica,Arial,sans-serif;color:#555;min-width:0">
<span style="flex:1;min-width:0;${cut}">${clipped(oneLine(title), 200)}</span>
<span style="max-width:70mm;${cut}">${clipped(oneLine(id), 200)}</span>
<span style="white-space:nowrap">Page <span class="pageNumber"></span> of <span class="totalPages"></span></span>
</div>`.toHTML();
}

/** Prints a page with scripts off and every request refused, so that a template can fetch nothing. */
export async function printPdf(executablePath: string, html: string, furniture: PageFurniture): Promise<Uint8Array> {
  const browser = await launchBrowser(executablePath);
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(180_000);
    await page.setJavaScriptEnabled(false);
    await page.setRequestInterception(true);
    page.on('request', (request) => (request.url().startsWith('data:') ? request.continue() : request.abort()));
    await page.setContent(html, { waitUntil: 'load' });
    return await page.pdf({
      format: furniture.paper,
      margin: { top: '15mm', right: '17mm', bottom: '18mm', left: '17mm' },
      printBackground: true,
      displayHeaderFooter: true,
      headerTemplate: '<span></span>',
      footerTemplate: footer(furniture),
      outline: true,
      waitForFonts: false,
    });
  } finally {
    await browser.close();
  }
}
