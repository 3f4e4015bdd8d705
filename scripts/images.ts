// Makes the picture in docs/images from the built-in saloon's report: `npm run build && npx tsx scripts/images.ts`.
// It needs a browser and poppler's pdftoppm.
import { execFileSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { guard } from '../formats/cleanup.ts';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

const folder = mkdtempSync(join(tmpdir(), 'roadfield-images-'));
const remove = guard({ path: folder });
execFileSync(process.execPath, [join(ROOT, 'dist/cli/main.js'), 'validate', 'saloon', '--out', folder], {
  stdio: 'inherit',
});
execFileSync('pdftoppm', [
  '-png',
  '-r',
  '100',
  '-singlefile',
  join(folder, 'report.pdf'),
  join(ROOT, 'docs/images/report-page'),
]);
await remove();
