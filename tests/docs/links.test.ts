/** Every way into the manual leads somewhere: from a page, from a source file, and from a released address. */
import { existsSync, globSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { expect, test } from 'vitest'
import {
  allPages,
  anchorOf,
  imageAddress,
  listedPages,
  routeOf,
} from '../../src-renderer/screens/help/manual'
import { currentAddress } from '../../src-renderer/screens/help/moved'
import { CHECKOUT, pages } from './pages'
import released from './released-addresses.json'

const anchorsOf = ({ tokens }) =>
  tokens.flatMap(({ type }, at) => (type === 'heading_open' ? anchorOf(tokens[at + 1].content) : []))
const inlineOf = ({ tokens }, type) =>
  tokens.flatMap(({ children }) => children ?? []).filter((token) => token.type === type)
const linksOf = (page) =>
  inlineOf(page, 'link_open')
    .map((token) => token.attrGet('href'))
    .filter((link) => !/^https?:/.test(link))
const imagesOf = (page) => inlineOf(page, 'image').map((token) => token.attrGet('src'))

function isInHelp(address) {
  const [name, anchor] = address.split('#')
  const page = allPages.find((one) => one.name === name)
  return page !== undefined && (anchor === undefined || anchorsOf(page).includes(anchor))
}

test.for(pages)('the links in $path work in the repository', (page) => {
  const broken = [...linksOf(page), ...imagesOf(page)].filter((link) => {
    const [file, anchor] = link.split('#')
    const path = file ? posix.join(posix.dirname(page.path), file) : page.path
    if (!existsSync(join(CHECKOUT, path))) return true
    return anchor && !anchorsOf(pages.find((one) => one.path === path)).includes(anchor)
  })
  expect(broken).toEqual([])
})

test.for(listedPages)('the links in $path work in Help', (page) => {
  const addressOf = (link) => routeOf(link, page)?.slice('/help/'.length) ?? ''
  expect(linksOf(page).filter((link) => !isInHelp(addressOf(link)))).toEqual([])
  expect(imagesOf(page).filter((source) => !imageAddress(source, page))).toEqual([])
})

test('each page and heading has an address of its own, which has not been sent elsewhere', () => {
  const addresses = allPages.flatMap((page) => [
    page.name,
    ...anchorsOf(page).map((anchor) => `${page.name}#${anchor}`),
  ])
  expect(addresses.filter((address, at) => addresses.indexOf(address) !== at)).toEqual([])
  expect(addresses.map(currentAddress)).toEqual(addresses)
})

test("Help lists the users' pages, and they name no source file", () => {
  const forUsers = pages.filter(({ path }) => /^docs\/(?!architecture)[^/]+$/.test(path))
  expect(listedPages.map(({ path }) => path.slice(1)).sort()).toEqual(forUsers.map(({ path }) => path).sort())
  const code = forUsers.flatMap((page) => inlineOf(page, 'code_inline').map(({ content }) => content))
  expect(code.filter((text) => /\b(src-\w+|tests|scripts)\//.test(text))).toEqual([])
})

test('every page that a source file names exists', () => {
  const sources = globSync('{src-*,scripts,tests}/**/*.{ts,js,vue,R}', { cwd: CHECKOUT })
  const named = sources.flatMap(
    (path) => readFileSync(join(CHECKOUT, path), 'utf8').match(/\b(docs|tests)\/[\w/-]+\.md/g) ?? [],
  )
  expect(named).toContain('docs/cohort-model.md')
  expect(named.filter((path) => !existsSync(join(CHECKOUT, path)))).toEqual([])
})

test.for(Object.entries(released))(
  'the released addresses of %s still lead to a heading',
  ([name, anchors]) => {
    const addresses = [name, ...anchors.map((anchor) => `${name}#${anchor}`)]
    expect(addresses.filter((address) => !isInHelp(currentAddress(address)))).toEqual([])
  },
)
