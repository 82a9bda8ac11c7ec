import { replicatesCsv } from '@main/export/tables/replicates'
import { expect, test } from 'vitest'
import { makeStudy } from '../views/support'

test('replicates come a page at a time, across gaps, with failures and the study’s state', async () => {
  const study = makeStudy({ generator: { kind: 'paper', tau: 0.1 } }, [0.1], { status: 'cancelled' })
  const stored = Array.from({ length: 25_000 }, (_, at) => ({ replicate: 2 * at, tau: 0.001 }))
  stored[1] = { replicate: 2, tau: null, failure: 'No peak, twice' }
  let reads = 0
  const chunks = replicatesCsv(study, (_cell, { from, limit }) => {
    reads++
    return stored.filter(({ replicate }) => replicate >= from).slice(0, limit)
  })
  let text = (await chunks.next()).value + (await chunks.next()).value
  expect(reads).toBe(1)
  for await (const chunk of chunks) text += chunk
  const lines = text.trim().split('\n')
  expect(lines).toHaveLength(25_001)
  expect(lines[0]).toMatch(
    /^study_status,scenario,true_tau,.*,replicate,tau,at_bound,not_identified,failure$/,
  )
  expect(lines[2]).toMatch(/^cancelled,1,0\.1,.*,3,,,,"No peak, twice"$/)
  expect(lines.at(-1)).toMatch(/,49999,0\.001,1,0,$/)
})
