// Makes the pictures in docs/images from the default report: `npm run build && npx tsx scripts/images.ts`.
// It needs a browser and poppler's pdftoppm.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { findBrowser } from '../reports/browser.ts';
import { launchBrowser } from '../reports/pdf.ts';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const IMAGES = join(ROOT, 'docs/images');

const executable = findBrowser();
if (!executable) throw new Error('no Chrome, Chromium or Edge was found');
const folder = mkdtempSync(join(tmpdir(), 'roadfield-images-'));
mkdirSync(IMAGES, { recursive: true });
const browser = await launchBrowser(executable);
try {
  execFileSync(process.execPath, [join(ROOT, 'dist/cli/main.js'), 'validate', '--out', folder], { stdio: 'inherit' });
  execFileSync('pdftoppm', [
    '-png',
    '-r',
    '100',
    '-singlefile',
    join(folder, 'report.pdf'),
    join(IMAGES, 'report-page'),
  ]);

  const page = await browser.newPage();
  await page.setViewport({ width: 1000, height: 900, deviceScaleFactor: 1.6 });
  await page.goto(pathToFileURL(join(folder, 'report.html')).href);
  await page.addStyleTag({
    content: 'figure { padding: 8px 12px } figcaption { display: none } .frame { height: 13rem !important }',
  });
  const figure = await page.$('figure[data-key=azimuth-cut]');
  if (!figure) throw new Error('the report has no azimuth cut');
  writeFileSync(join(IMAGES, 'azimuth-cut.png'), await figure.screenshot());
} finally {
  await browser.close();
  rmSync(folder, { recursive: true, force: true });
}
