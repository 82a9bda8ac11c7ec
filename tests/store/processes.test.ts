import { Store } from '@main/store'
import Database from 'better-sqlite3'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test, vi } from 'vitest'
import { temporaryStore } from '../support/temporary-store'
import writerPath from './writer?modulePath'

async function startWriter(path, name, rounds) {
  const child = spawn(process.execPath, [writerPath, path, name, String(rounds)], {
    stdio: ['pipe', 'pipe', 'inherit'],
  })
  const closed = once(child, 'close')
  onTestFinished(() => child.kill('SIGKILL'))
  let output = ''
  child.stdout.on('data', (chunk) => (output += chunk))
  await once(child.stdout, 'data')
  return {
    name,
    closed,
    go: () => child.stdin.end(),
    committed: () => output.split('\n').length - 2,
    kill: () => child.kill('SIGKILL') && closed,
  }
}

function openStore(path) {
  const store = new Store(path)
  onTestFinished(() => store.close())
  return store
}

function expectWhole(path) {
  const store = openStore(path)
  const database = new Database(path)
  expect([
    database.pragma('integrity_check', { simple: true }),
    database.pragma('foreign_key_check'),
  ]).toEqual(['ok', []])
  database.close()
  for (const { id } of store.stocks.list()) expect(store.stocks.files(id, 1)[0].bytes.length).toBe(20_000)
  for (const run of store.runs.list({}).runs.map(({ id }) => store.getRun(id))) {
    if (run.kind === 'fit') expect(run.result.tau).toBe(run.estimate.tau)
    else
      expect(store.studies.replicates.list({ id: run.id, series: 0, estimator: 0 })).toHaveLength(
        run.finished,
      )
  }
  return store
}

test('processes that race to create one store all get their work into it', async () => {
  const path = temporaryStore()
  const writers = await Promise.all(['a', 'b', 'c', 'd'].map((name) => startWriter(path, name, 10)))
  for (const writer of writers) writer.go()
  for (const writer of writers) expect(await writer.closed).toEqual([0, null])
  expect(expectWhole(path).runs.list({}).total).toBe(44)
})

test('kills in the midst of writing lose nothing that was committed', async () => {
  const path = temporaryStore()
  const writers = await Promise.all(
    ['a', 'b', 'c', 'd', 'e', 'f'].map((name) => startWriter(path, name, Infinity)),
  )
  for (const [position, writer] of writers.entries()) {
    writer.go()
    await vi.waitUntil(() => writer.committed() > position, { interval: 1, timeout: 30_000 })
    await writer.kill()
  }
  const store = expectWhole(path)
  for (const { name, committed } of writers) {
    const { runs } = store.runs.list({ search: name })
    const study = store.studies.get(runs.at(-1).id)
    expect(study.status).toBe('interrupted')
    expect([committed(), committed() + 1]).toContain(study.finished)
    expect([committed(), committed() + 1]).toContain(runs.length - 1)
  }
  expect(readdirSync(dirname(path)).filter((file) => file.endsWith('.lock'))).toEqual([])
})

test('a kill while the store is being created leaves one that opens', async () => {
  for (const milliseconds of [2, 6, 12, 24]) {
    const path = temporaryStore()
    const writer = await startWriter(path, 'a', Infinity)
    writer.go()
    await sleep(milliseconds)
    await writer.kill()
    expectWhole(path)
  }
})

test("another process's study is running for just as long as the process lives", async () => {
  const path = temporaryStore()
  const store = openStore(path)
  const writer = await startWriter(path, 'a', Infinity)
  writer.go()
  await vi.waitUntil(() => writer.committed() > 0, { timeout: 30_000 })
  expect(store.runs.summary(1).status).toBe('running')
  await writer.kill()
  expect(store.runs.summary(1).status).toBe('interrupted')
})
