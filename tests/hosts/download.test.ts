/** Electron's own installer, against a mirror and a proxy on loopback that serve a stand-in for its binary. */
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync, symlinkSync } from 'node:fs'
import { createServer as createProxy } from 'node:http'
import { createServer as createMirror } from 'node:https'
import { connect } from 'node:net'
import { dirname, join } from 'node:path'
import { downloadBinary, findBinary, findElectronPackage } from '@main/hosts/electron/binary'
import { strToU8, zipSync } from 'fflate'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { runProgram } from '../support/programs'
import { scratchFolder } from './scratch'

const ELECTRON = findElectronPackage()
const ZIP = zipSync({ electron: strToU8('a stand-in') })
const NETWORK_SETTINGS = /proxy|electron/i

afterEach(() => vi.unstubAllEnvs())

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  return server.address().port
}

/** A copy of the `electron` package that trusts the stand-in's checksum, and a mirror that answers with `serve`. */
async function mirrored(context, serve) {
  const original = (name) => readFileSync(join(ELECTRON, name), 'utf8')
  const zipName = `electron-v${JSON.parse(original('package.json')).version}-linux-${process.arch}.zip`
  const folder = scratchFolder({
    'install.js': original('install.js'),
    'package.json': original('package.json'),
    'checksums.json': JSON.stringify({ [zipName]: createHash('sha256').update(ZIP).digest('hex') }),
  })
  symlinkSync(dirname(ELECTRON), join(folder, 'node_modules'))
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert'
  const subject = '-subj /CN=mirror -addext subjectAltName=IP:127.0.0.1'
  runProgram(context, 'openssl', `${request} ${subject}`.split(' '), folder)
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(folder, name)))
  const port = await listen(createMirror({ key, cert }, (_request, response) => serve(response)))

  for (const name of Object.keys(process.env)) if (NETWORK_SETTINGS.test(name)) vi.stubEnv(name, undefined)
  vi.stubEnv('ELECTRON_MIRROR', `https://127.0.0.1:${port}/`)
  vi.stubEnv('electron_config_cache', join(folder, 'cache'))
  vi.stubEnv('NODE_EXTRA_CA_CERTS', join(folder, 'cert'))
  const download = (timeoutMs = 30_000) => downloadBinary(folder, { timeoutMs, onProgress() {} })
  return { folder, port, download }
}

/** Sets HTTPS_PROXY to a proxy that leads only to the mirror. Gives the addresses that it is asked for. */
async function proxyTo(mirrorPort) {
  const asked = []
  const proxy = createProxy().on('connect', ({ url }, client) => {
    asked.push(url)
    const mirror = connect(mirrorPort, '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'))
    for (const socket of [client, mirror]) socket.on('error', () => socket.destroy())
    client.pipe(mirror).pipe(client)
  })
  vi.stubEnv('HTTPS_PROXY', `http://127.0.0.1:${await listen(proxy)}`)
  return asked
}

describe.runIf(process.platform === 'linux')('fetching Electron', () => {
  test.for([
    ['through HTTPS_PROXY', undefined, 1],
    ['directly where NO_PROXY says so', '127.0.0.1', 0],
  ])('goes %s', async ([, exceptions, tunnels], context) => {
    const { folder, port, download } = await mirrored(context, (response) => response.end(ZIP))
    const asked = await proxyTo(port)
    vi.stubEnv('NO_PROXY', exceptions)
    expect(await download()).toBeNull()
    expect(asked).toEqual(Array(tunnels).fill(`127.0.0.1:${port}`))
    expect(readFileSync(findBinary(folder), 'utf8')).toBe('a stand-in')
  })

  test.for([
    ['a missing file', (response) => response.writeHead(404).end(), /^Response code 404/],
    ['a changed file', (response) => response.end('Please log in'), /checksum/],
    ['a dropped connection', (response) => response.destroy(), /other side closed|ECONNRESET/],
  ])('names %s', async ([, serve, reason], context) => {
    const { folder, download } = await mirrored(context, serve)
    expect(await download()).toMatch(reason)
    expect(findBinary(folder)).toBeNull()
  })

  test('names a certificate that is not trusted', async (context) => {
    const { download } = await mirrored(context, (response) => response.end(ZIP))
    vi.stubEnv('NODE_EXTRA_CA_CERTS', undefined)
    expect(await download()).toMatch(/self.signed certificate/)
  })

  test('gives up on a mirror that never answers', async (context) => {
    const { download } = await mirrored(context, () => {})
    expect(await download(500)).toBe('nothing arrived for 0.5 seconds')
  })
})
