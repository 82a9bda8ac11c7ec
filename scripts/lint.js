// Runs ESLint, and TypeScript's checker on all but the renderer, which needs vue-tsc. Working out the types is most
// of the cost of each, so they do it once between them.
import { ESLint } from 'eslint'
import { globSync } from 'node:fs'
import { resolve } from 'node:path'
import ts from 'typescript'

function fail(diagnostics) {
  const host = { getCurrentDirectory: process.cwd, getCanonicalFileName: String, getNewLine: () => '\n' }
  console.error(ts.formatDiagnostics(diagnostics, host))
  process.exitCode = 1
}

function programOf(path) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (diagnostic) => fail([diagnostic]) }
  const { fileNames, options, errors } = ts.getParsedCommandLineOfConfigFile(resolve(path), {}, host)
  return ts.createProgram({ rootNames: fileNames, options, configFileParsingDiagnostics: errors })
}

const checked = ['tsconfig.main.json', ...globSync('src-main/**/tsconfig.json')].map(programOf)
const diagnostics = checked.flatMap((program) => ts.getPreEmitDiagnostics(program))
if (diagnostics.length > 0) fail(diagnostics)

const programs = [...checked, programOf('src-renderer/tsconfig.json')]
const eslint = new ESLint({
  overrideConfig: {
    files: ['src-*/**/*.ts'],
    languageOptions: { parserOptions: { projectService: false, programs } },
  },
})
const results = await eslint.lintFiles('.')
console.log(await (await eslint.loadFormatter()).format(results))
if (results.some(({ errorCount }) => errorCount > 0)) process.exitCode = 1
