import { STREAMS } from '@main/engine/numerics/random'
import { ESLint, Linter } from 'eslint'
import { globSync, readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { alias } from '../aliases.config.js'

const eslint = new ESLint()

async function isRefused(file, specifier) {
  const { rules } = await eslint.calculateConfigForFile(file)
  const config = { rules: { 'no-restricted-imports': rules['no-restricted-imports'] } }
  return new Linter().verify(`import '${specifier}'`, config).length > 0
}

test.for([
  ['inference/checks/a.ts', '../../models/model', false],
  ['inference/checks/a.ts', '../../models/cohort/design', true],
  ['inference/a.ts', '../study/replicates', true],
  ['study/a.ts', '../inference/profile', false],
  ['study/a.ts', '@shared/runs/study/schema', false],
  ['study/a.ts', '@shared/runs/study/view/tables', true],
  ['study/a.ts', '../models/cohort', true],
  ['plan/a.ts', '@main/engine/models/cohort/plan/future', true],
  ['models/cohort/a.ts', '../../inference/profile', true],
  ['models/cohort/search/a.ts', '../plan/setup', false],
  ['laplace/a.ts', '../optimise/optimise', false],
  ['laplace/a.ts', '../models/model', true],
  ['laplace/a.ts', '@shared/stock/stock', true],
  ['numerics/a.ts', '../laplace/problem', true],
])('in engine/%s, importing %s is refused: %s', async ([file, specifier, refused]) => {
  expect(await isRefused(`src-main/engine/${file}`, specifier)).toBe(refused)
})

test('no source file imports itself through others, even for a type', () => {
  const files = new Set(globSync('src-*/**/*.{ts,vue}').map((file) => resolve(file)))
  const importsOf = (file) =>
    ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.flatMap(({ fileName }) => {
      const [head, ...rest] = fileName.split('/')
      const path = resolve(dirname(file), alias[head] ?? head, ...rest)
      return [path, `${path}.ts`, resolve(path, 'index.ts')].find((one) => files.has(one)) ?? []
    })
  const [done, cycles] = [new Set(), []]
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push(trail.slice(trail.indexOf(file)))
    if (trail.includes(file) || done.has(file)) return
    for (const next of importsOf(file)) visit(next, [...trail, file])
    done.add(file)
  }
  for (const file of files) visit(file, [])
  expect(importsOf(resolve('src-main/engine/models/model.ts'))).toContain(
    resolve('src-main/engine/models/cohort/index.ts'),
  )
  expect(cycles).toEqual([])
})

test('uses of random numbers that can share a seed share no stream', () => {
  for (const uses of Map.groupBy(Object.values(STREAMS), ({ seed }) => seed).values()) {
    const sorted = uses.toSorted((a, b) => a.first - b.first)
    sorted.forEach(({ first, count }, position) =>
      expect(first + count).toBeLessThanOrEqual(sorted[position + 1]?.first ?? 2 ** 32),
    )
  }
})
