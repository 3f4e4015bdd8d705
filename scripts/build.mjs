// npm run build
import { ensureBuild } from './setup/compile.mjs';

await ensureBuild();
