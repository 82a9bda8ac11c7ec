import { renderReport } from '@main/export'
import { replaceFileFrom } from '@main/replace-file'
import { unzipSync } from 'fflate'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { createStock, decoded, encoded, fitPaperModel, testService } from '../support/service'
import { temporaryStore } from '../support/temporary-store'

const PROJECT = encoded(
  'a.taufit',
  readFileSync(new URL('../fixtures/stores/format-1.taufit', import.meta.url)),
)

async function withProject() {
  const service = testService()
  const { id } = await service.call('projects.import', { file: PROJECT })
  const path = join(dirname(temporaryStore()), 'out.taufit')
  writeFileSync(path, 'earlier')
  return { service, id, path }
}

test('a streamed project holds what the call gives whole', async () => {
  const { service, id, path } = await withProject()
  const [streamed, whole] = [
    await service.project(id),
    await service.call('projects.export', { stockId: id }),
  ]
  await replaceFileFrom(path, streamed.chunks)
  expect(streamed.name).toBe(whole.name)
  const entries = unzipSync(readFileSync(path))
  expect(Object.keys(entries)).toEqual(
    expect.arrayContaining(['runs/1.json', 'runs/2.json', 'manifest.json']),
  )
  expect(entries).toEqual(unzipSync(decoded(whole)))
})

test('a project that is cancelled on its way leaves the earlier file, and no other', async () => {
  const { service, id, path } = await withProject()
  const before = readdirSync(dirname(path))
  async function* cancelling() {
    for await (const chunk of (await service.project(id, 'mine')).chunks) {
      yield chunk
      await service.call('waits.cancel', { id: 'mine' })
    }
  }
  await expect(replaceFileFrom(path, cancelling())).rejects.toThrow('Cancelled')
  expect([readFileSync(path, 'utf8'), readdirSync(dirname(path))]).toEqual(['earlier', before])
})

async function cancelled(service, name, input) {
  const reply = service.reply(name, { ...input, waitId: 'mine' })
  await service.call('waits.cancel', { id: 'mine' })
  return (await reply).problems?.[0].code
}

test('an import that is cancelled stores nothing', async () => {
  const service = testService()
  expect(await cancelled(service, 'projects.import', { file: PROJECT })).toBe('cancelled')
  expect(await service.call('stocks.list', {})).toEqual([])
})

test('a report stops when it is cancelled, on this thread or its own', async () => {
  const service = testService()
  const { id } = await fitPaperModel(service, (await createStock(service)).id)
  expect(await cancelled(service, 'reports.render', { id, format: 'html' })).toBe('cancelled')
  const stages = []
  service.subscribe(({ wait }) => {
    if (wait?.doing !== 'Drawing the figures') return
    stages.push(wait)
    void service.call('waits.cancel', { id: wait.waitId })
  })
  expect((await service.reply('reports.render', { id, format: 'pdf' })).problems[0].code).toBe('cancelled')
  expect(stages[0].share).toBeLessThan(1)
})

test('a refusal keeps its words on the way from the thread that writes', async () => {
  const refusal = renderReport({ title: 'Empty', sections: [] }, 'xlsx')
  await expect(refusal).rejects.toMatchObject({ problems: [{ code: 'no-tables' }] })
})
