import { openService } from '@main/service'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { temporaryStore } from './temporary-store'

export function testService(store = temporaryStore(), workerPath?: string) {
  const service = openService({ store, workerPath })
  onTestFinished(() => service.close())
  return service
}

export const encoded = (name, content) => ({ name, base64: Buffer.from(content).toString('base64') })
export const decoded = (file) => Buffer.from(file.base64, 'base64')

export function referenceFiles(stock = 'paper-sparse') {
  const folder = join(import.meta.dirname, '../fixtures/reference', stock)
  return readdirSync(folder).map((name) => encoded(name, readFileSync(join(folder, name))))
}

export function createStock(service, name = 'Herring', stock = 'paper-sparse') {
  return service.call('stocks.create', { files: referenceFiles(stock), choices: { name } })
}

export function fitPaperModel(service, stockId) {
  return service.call('fits.run', { stockId, settings: { model: { preset: 'paper' } }, profile: false })
}

/** The first problem of a call that must fail. */
export async function problemOf(service, name, input) {
  const reply = await service.reply(name, input)
  if (reply.ok) throw new Error(`${name} should have failed.`)
  return reply.problems[0]
}

export function nextEvent(service, matches) {
  const { promise, resolve } = Promise.withResolvers()
  const unsubscribe = service.subscribe((event) => matches(event) && resolve(event))
  return promise.finally(unsubscribe)
}

export const studyEnd = (service) =>
  nextEvent(service, ({ study }) => study && study.status !== 'running').then(({ study }) => study)

export const studyProgress = (service) =>
  nextEvent(service, ({ study }) => study?.finished > 0).then(({ study }) => study)

export async function runStudy(service, design, workers = 1) {
  const ended = studyEnd(service)
  await service.call('studies.start', { design, workers })
  return ended
}
