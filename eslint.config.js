import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';
import { safeInBrowser } from './scripts/build-steps/console.js';

// A folder of src/ may import only those before it. docs/architecture.md has the layers.
const layers = {
  ground: ['common', 'formats', 'video', 'scaling', 'language'],
  test: ['design', 'rig', 'vision'],
  pictures: ['media', 'picture', 'decklink', 'monitor', 'playout', 'material'],
  day: ['room', 'record', 'paper', 'show', 'rehearsal'],
  results: ['analysis', 'votes', 'metrics', 'report'],
  before: ['preflight', 'scaffold'],
  doors: ['remote', 'console'],
  wiring: ['app', 'cli'],
};
const folders = Object.values(layers).flat();
// The show is handed its devices, and the pages run in a browser.
const typesOnly = { show: ['playout', 'room'], console: folders };

const importDirections = folders.map((folder, place) => ({
  files: [`src/${folder}/**`],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: folders
          .filter((other, i) => i > place || (i < place && typesOnly[folder]?.includes(other)))
          .map((other) => ({
            regex: `^(\\.\\./)+(?!${safeInBrowser})${other}/`,
            allowTypeImports: folders.indexOf(other) < place,
            message: `${folder}/ may not depend on ${other}/: see docs/architecture.md.`,
          })),
      },
    ],
  },
}));

export default ts.config(
  { ignores: ['coverage', 'dist', 'greyroom-data'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.{ts,tsx}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    // The kernels are AssemblyScript, which its own compiler checks.
    ignores: ['src/**/kernels/**'],
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
  },
  { files: ['src/console/**', 'test/**'], languageOptions: { globals: globals.browser } },
  importDirections,
);
