import { request } from 'node:http'
import { startWebHost } from '@main/hosts/web/server'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'

let host, calls, listeners

beforeEach(async () => {
  calls = []
  listeners = new Set()
  const service = {
    async reply(name, input) {
      calls.push([name, input])
      return { ok: true, value: input }
    },
    subscribe(listener) {
      listeners.add(listener)
      return () => listeners.delete(listener)
    },
  }
  host = await startWebHost(service, { port: 0 })
})
afterEach(() => host.close())

/** Unlike fetch, this sends the path and headers just as they are given. */
function send(path, { method = 'GET', headers = {}, body = undefined } = {}) {
  const { port, pathname } = new URL(host.url)
  const options = { host: '127.0.0.1', port, method, headers, agent: false }
  return new Promise((resolve, reject) => {
    request({ ...options, path: path.startsWith('/') ? path : pathname + path }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString()
      resolve({ status: response.statusCode, headers: response.headers, text })
    })
      .on('error', reject)
      .end(body)
  })
}
const post = (path, headers = {}, body = '{}') => send(path, { method: 'POST', headers, body })

describe('the page', () => {
  test('opens from the printed address alone, with its scripts and strict headers', async () => {
    const page = await send('')
    expect(page.status).toBe(200)
    expect(page.headers['content-security-policy']).toContain("script-src 'self';")
    expect(page.headers['x-content-type-options']).toBe('nosniff')
    expect(page.headers['referrer-policy']).toBe('no-referrer')
    const script = await send(/src="\.\/(assets\/[^"]+\.js)"/.exec(page.text)[1])
    expect([script.status, script.headers['content-type']]).toEqual([200, 'text/javascript; charset=utf-8'])
  })

  test('opens when the address has lost its last slash', async () => {
    expect((await fetch(host.url.slice(0, -1))).url).toBe(host.url)
  })

  test.each([
    '../main/cli.js',
    '..%2fmain%2fcli.js',
    '%2e%2e/%2e%2e/package.json',
    '..\\main\\cli.js',
    'assets',
  ])('is all that is served: %s', async (path) =>
    expect([400, 403, 404]).toContain((await send(path)).status),
  )
})

describe('calls', () => {
  test('reach the service and bring back its reply', async () => {
    const { text } = await post('api/calls/runs.get', {}, '{"id":"τ"}')
    expect(JSON.parse(text)).toEqual({ ok: true, value: { id: 'τ' } })
    expect(calls).toEqual([['runs.get', { id: 'τ' }]])
  })

  test('work through a tunnel that ends on another port', async () => {
    const tunnel = { host: 'localhost:9000', origin: 'http://localhost:9000' }
    expect((await post('api/calls/app.info', tunnel)).status).toBe(200)
  })

  test.each([
    ['no token', '/api/calls/app.info', {}],
    ['a wrong token', `/${'0'.repeat(40)}/api/calls/app.info`, {}],
    ['another host name', 'api/calls/app.info', { host: 'localhost.example' }],
    ['another site', 'api/calls/app.info', { origin: 'https://site.example' }],
    ['a page on another local port', 'api/calls/app.info', { origin: 'http://127.0.0.1:1' }],
    ['a sandboxed page', 'api/calls/app.info', { origin: 'null' }],
  ])('are refused with %s', async (_case, path, headers) => {
    expect((await post(path, headers)).status).toBe(403)
    expect(calls).toEqual([])
  })

  test('are refused unread when too large, and when they are not JSON', async () => {
    const large = await post('api/calls/app.info', { 'content-length': String(2 ** 30) })
    expect([large.status, JSON.parse(large.text).problems[0].code]).toEqual([413, 'request-too-large'])
    expect((await post('api/calls/app.info', {}, '{')).status).toBe(400)
    expect(calls).toEqual([])
  })
})

test('events stream until the page goes away', async () => {
  const reader = (await fetch(`${host.url}api/events`)).body.pipeThrough(new TextDecoderStream()).getReader()
  expect((await reader.read()).value).toBe('retry: 1000\n\n')
  for (const listener of listeners) listener({ type: 'library-changed' })
  expect((await reader.read()).value).toBe('data: {"type":"library-changed"}\n\n')
  await reader.cancel()
  await vi.waitFor(() => expect(listeners.size).toBe(0), 10_000)
})

test('an open event stream does not hold up closing', async () => {
  const response = await fetch(`${host.url}api/events`)
  await host.close()
  await expect(response.text()).rejects.toThrow()
})

test('each launch has its own token, and a busy port is explained', async () => {
  const other = await startWebHost({}, { port: 0 })
  await other.close()
  expect(new URL(other.url).pathname).not.toBe(new URL(host.url).pathname)
  const port = Number(new URL(host.url).port)
  await expect(startWebHost({}, { port })).rejects.toThrow(`Port ${port} is already in use. Choose another`)
})
