import { StatusLine } from '@main/hosts/cli/status-line'
import { expect, onTestFinished, test, vi } from 'vitest'

function written(isTTY, seconds) {
  const { isTTY: before } = process.stderr
  vi.useFakeTimers()
  const write = vi.spyOn(process.stderr, 'write').mockImplementation(() => true)
  onTestFinished(() => {
    process.stderr.isTTY = before
    write.mockRestore()
    vi.useRealTimers()
  })
  process.stderr.isTTY = isTTY
  const line = new StatusLine('Fitting')
  vi.advanceTimersByTime(1000 * seconds)
  line.stop()
  return write.mock.calls.map(([text]) => text)
}

test('a short wait prints nothing', () => {
  expect(written(false, 1.9)).toEqual([])
})

test('a log gets a plain line after two seconds, and then one every five', () => {
  expect(written(false, 8)).toEqual(['Fitting (2 s)\n', 'Fitting (7 s)\n'])
})

test('a terminal has one line, which is cleared at the end', () => {
  expect(written(true, 1.1)).toEqual(['\r\x1b[KFitting (1 s)', '\r\x1b[K'])
})
