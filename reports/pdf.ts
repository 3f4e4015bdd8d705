import { embedFonts } from './fonts.ts';
import { withBrowser } from './launch.ts';
import { Markup, markup } from './markup.ts';
import { clipped, oneLine } from './text.ts';

/** What every printed page carries. */
export interface PageFurniture {
  readonly title: string;
  readonly id: string;
  readonly paper: 'A4' | 'Letter';
}

function footer({ title, id }: PageFurniture): string {
  const cut = 'overflow:hidden;text-overflow:ellipsis;white-space:nowrap;unicode-bidi:isolate';
  const fonts = new Markup(embedFonts(`${title}${id}…`, { listings: false }).css);
  return markup`<style>${fonts}</style><div style="display:flex;gap:6mm;width:100%;margin:0 17mm 3mm;font:7.5pt var(--sans);color:#555;min-width:0">
<span style="flex:1;min-width:0;${cut}">${clipped(oneLine(title), 200)}</span>
<span style="max-width:70mm;${cut}">${clipped(oneLine(id), 200)}</span>
<span style="white-space:nowrap">Page <span class="pageNumber"></span> of <span class="totalPages"></span></span>
</div>`.toHTML();
}

/** Prints a page with scripts off and every request refused, so that a template can fetch nothing. */
export async function printPdf(executablePath: string, html: string, furniture: PageFurniture): Promise<Uint8Array> {
  return withBrowser(executablePath, async (browser) => {
    const page = await browser.newPage();
    page.setDefaultTimeout(180_000);
    await page.setJavaScriptEnabled(false);
    await page.setRequestInterception(true);
    page.on('request', (request) => (request.url().startsWith('data:') ? request.continue() : request.abort()));
    await page.setContent(html, { waitUntil: 'load' });
    return page.pdf({
      format: furniture.paper,
      margin: { top: '15mm', right: '17mm', bottom: '18mm', left: '17mm' },
      printBackground: true,
      displayHeaderFooter: true,
      headerTemplate: '<span></span>',
      footerTemplate: footer(furniture),
      outline: true,
    });
  });
}
