// Copies the pinned third-party files into the dashboard. With --check, fails if a copy differs instead.
import { copyFileSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import process from 'node:process';

const files = {
  echarts: ['echarts/dist/echarts.esm.min.js', 'echarts/LICENSE', 'echarts/NOTICE', 'echarts/licenses/LICENSE-d3'],
  inter: [
    '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2',
    '@fontsource-variable/inter/files/inter-greek-wght-normal.woff2',
    '@fontsource-variable/inter/LICENSE',
  ],
};

for (const [folder, sources] of Object.entries(files)) {
  for (const source of sources.map((path) => `node_modules/${path}`)) {
    const copy = `Dashboard/assets/vendor/${folder}/${basename(source)}`;
    if (!process.argv.includes('--check')) copyFileSync(source, copy);
    else if (!readFileSync(source).equals(readFileSync(copy))) throw new Error(`${copy} is out of date: run "npm run vendor".`);
  }
}
