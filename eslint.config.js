import js from '@eslint/js'
import prettier from 'eslint-config-prettier'
import vue from 'eslint-plugin-vue'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'

const layer = (name) => [`@main/${name}`, `@main/${name}/**`, `**/../${name}`]
const nodeAndElectron = ['node:*', 'electron', 'better-sqlite3']
const engine = (...names) => names.map((name) => `**/../${name}`)
const usersOfModels = ['inference', 'study', 'plan', 'benchmark']
const restOfMain = [
  'formats',
  'store',
  'jobs',
  'export',
  'service',
  'hosts',
  'library',
  'replace-file',
].flatMap(layer)

const outsideEngine = [
  ...nodeAndElectron,
  ...restOfMain,
  '@shared/views/**',
  '@shared/report/**',
  '@shared/runs/*/*',
  '!@shared/runs/*/schema',
]

/** A row of the table of boundaries in docs/architecture.md. */
const boundary = (files, group, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] },
})

export default defineConfig(
  { ignores: ['out', 'release', '.node', 'test-results', 'electron.vite.config.*.mjs'] },
  js.configs.recommended,
  { files: ['**/*.js', '*.ts', 'tests/**'], languageOptions: { globals: globals.node } },
  { files: ['*.ts', 'scripts/*.ts', 'tests/**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['src-*/**/*.{ts,vue}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: {
      parserOptions: { projectService: true, extraFileExtensions: ['.vue'], parser: ts.parser },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // These two compare every assigned type member by member, which is slow.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-unsafe-enum-assignment': 'off',
    },
  },
  {
    files: ['src-renderer/**/*.vue'],
    // Rules that need types are very slow on components, which vue-tsc checks strictly anyway.
    extends: [vue.configs['flat/recommended'], { rules: ts.configs.disableTypeChecked.rules }],
    languageOptions: { globals: globals.browser, parserOptions: { projectService: false } },
    rules: { 'vue/no-v-html': 'error' },
  },
  {
    files: ['**/*.{ts,vue}'],
    // Naming a key beside a rest is how it is left out of a copy.
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  boundary(
    ['src-shared/**', 'src-renderer/**'],
    [...nodeAndElectron, '@main/**', '**/src-main/**'],
    'Shared and renderer code runs in a browser and reaches the main process only through the API.',
  ),
  boundary(['src-main/engine/**'], outsideEngine, 'The engine is pure numerics.'),
  boundary(
    [`src-main/engine/{${usersOfModels.join()}}/**`],
    [...outsideEngine, '**/models/*', '!**/models/model'],
    'Inference, studies and plans see a model only through models/model.ts.',
  ),
  boundary(
    ['src-main/engine/inference/**'],
    [...outsideEngine, '**/models/*', '!**/models/model', ...engine('study', 'plan', 'benchmark')],
    'Inference sees a model only through models/model.ts, and studies and plans build on it.',
  ),
  boundary(
    ['src-main/engine/models/**'],
    [...outsideEngine, ...engine('inference', 'study', 'benchmark', '../plan')],
    'A model knows nothing of what is done with it.',
  ),
  boundary(
    ['src-main/engine/laplace/**'],
    [
      ...outsideEngine,
      ...engine('models', ...usersOfModels),
      '@shared/stock/stock',
      '@shared/settings/model',
      '@shared/results',
    ],
    'The Laplace searches know nothing of fish.',
  ),
  boundary(
    ['src-main/engine/{optimise,numerics}/**'],
    [...outsideEngine, '@main/**', '@shared/**', ...engine('laplace', 'models', ...usersOfModels)],
    'The optimisers and the numerics know nothing of fish.',
  ),
  boundary(
    ['src-main/{formats,store,jobs,export}/**'],
    ['electron', ...['service', 'hosts'].flatMap(layer)],
    'The service calls this layer, never the other way.',
  ),
  boundary(
    ['src-main/{service,library}/**'],
    ['electron', ...layer('hosts')],
    'The service and the library know nothing of a host.',
  ),
  boundary(
    ['src-main/hosts/**'],
    ['engine', 'formats', 'store', 'jobs', 'export'].flatMap(layer),
    'Hosts go through the service.',
  ),
  prettier,
)
