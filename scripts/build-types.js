// Writes the package's type declarations to out/types, in a form that any project can resolve.
import { cpSync, existsSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import ts from 'typescript'
import { alias } from '../aliases.config.js'

const root = resolve(import.meta.dirname, '..')
const outDir = join(root, 'out/types')
const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile)
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
const program = ts.createProgram([join(root, 'src-main/library/index.ts')], {
  ...options,
  lib: ['lib.es2024.d.ts'],
  types: [],
  noEmit: false,
  noCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
})

/** The source file that an import refers to, or null if it is a package. */
function sourceOf(specifier, importer) {
  const [prefix, ...rest] = specifier.split('/')
  if (!prefix.startsWith('.') && !Object.hasOwn(alias, prefix)) return null
  const path = resolve(dirname(importer), alias[prefix] ?? prefix, ...rest)
  return existsSync(`${path}.ts`) ? `${path}.ts` : join(path, 'index.ts')
}

const written = new Set()

/** Writes the declarations of a source file, and of those that they import. Returns the path to import. */
function declare(source) {
  const path = join(outDir, relative(root, source)).replace(/\.ts$/, '')
  if (written.has(source)) return `${path}.js`
  written.add(source)
  const relink = (_, before, specifier) => {
    const imported = sourceOf(specifier, source)
    const target = imported ? declare(imported) : specifier === 'zod' && join(outDir, 'zod/index.js')
    if (!target) throw new Error(`The types of ${source} need "${specifier}", which users may not have.`)
    return `${before}'./${relative(dirname(path), target).replaceAll('\\', '/')}'`
  }
  let text = ''
  program.emit(program.getSourceFile(source), (_, emitted) => (text = emitted))
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(`${path}.d.ts`, text.replace(/(from |import\()['"]([^'"]+)['"]/g, relink))
  return `${path}.js`
}

rmSync(outDir, { recursive: true, force: true })
declare(join(root, 'src-main/library/index.ts'))
// The settings' types are inferred from zod's, and zod is bundled, not installed.
cpSync(join(root, 'node_modules/zod'), join(outDir, 'zod'), {
  recursive: true,
  dereference: true,
  filter: (path) =>
    statSync(path).isDirectory() ? !/(src|v3|mini)$/.test(path) : /(\.d\.ts|LICENSE)$/.test(path),
})
