import { newTeamMemory, SharedTeam } from '@main/jobs/shared-team'
import { expect, test, vi } from 'vitest'

const squares = () => vi.fn((index) => ({ square: index ** 2, failed: NaN }))

test('a member that comes late takes what another has computed, call by call', () => {
  const memory = newTeamMemory()
  const [early, late] = [new SharedTeam(memory), new SharedTeam(memory)]
  const results = [3, 5].map((count) => early.map(count, squares()))
  const [work, seen] = [squares(), []]
  expect([3, 5].map((count) => late.map(count, work, (one) => seen.push(one)))).toEqual(results)
  expect(seen).toEqual(results.flat())
  expect(work).not.toHaveBeenCalled()
})

test.for([
  ['items', newTeamMemory(2)],
  ['bytes', newTeamMemory(100, 60)],
])('past the limit on %s, each member computes for itself', ([, memory]) => {
  const results = new SharedTeam(memory).map(6, squares())
  const work = squares()
  expect(new SharedTeam(memory).map(6, work)).toEqual(results)
  expect(results.map(({ square }) => square)).toEqual([0, 1, 4, 9, 16, 25])
  expect(work.mock.calls.length).toBeGreaterThan(0)
  expect(work.mock.calls.length).toBeLessThan(6)
})

test("a member meets another's error, and does not wait for its item", () => {
  const memory = newTeamMemory()
  const fail = () => {
    throw new Error('No peak')
  }
  for (const member of [0, 1].map(() => new SharedTeam(memory)))
    expect(() => member.map(2, fail)).toThrow('No peak')
})

test('work set aside is done by the first member to reach it, and the loops after it stay in step', () => {
  const memory = newTeamMemory()
  const work = vi.fn(() => 'found')
  const [first, second] = [0, 1].map(() => {
    const member = new SharedTeam(memory)
    const result = member.aside(work)
    return [member.map(2, (index) => index + 10), result()]
  })
  expect([first, second]).toEqual([0, 1].map(() => [[10, 11], 'found']))
  expect(work).toHaveBeenCalledOnce()
})
