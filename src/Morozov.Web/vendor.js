// Copies the pinned third-party files into the dashboard and the figures. With --check, fails if a copy differs instead.
import { copyFileSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import process from 'node:process';

const files = {
  'Dashboard/assets/vendor/echarts': [
    'echarts/dist/echarts.esm.min.js',
    'echarts/LICENSE',
    'echarts/NOTICE',
    'echarts/licenses/LICENSE-d3',
  ],
  'Dashboard/assets/vendor/inter': [
    '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2',
    '@fontsource-variable/inter/files/inter-greek-wght-normal.woff2',
    '@fontsource-variable/inter/LICENSE',
  ],
  '../Morozov.Reports/Drawing/Inter': [
    '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf',
    '@expo-google-fonts/inter/LICENSE_FONT',
  ],
};

for (const [folder, sources] of Object.entries(files)) {
  for (const source of sources.map((path) => `node_modules/${path}`)) {
    const copy = `${folder}/${basename(source)}`;
    if (!process.argv.includes('--check')) copyFileSync(source, copy);
    else if (!readFileSync(source).equals(readFileSync(copy))) throw new Error(`${copy} is out of date: run "npm run vendor".`);
  }
}
