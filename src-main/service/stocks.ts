import type { Store } from '@main/store'
import { dataHash, sha256, valuesHash } from '@main/store/hash'
import type { StockVersion } from '@shared/results/runs'
import { holderOf, type LoadChoices, type SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import type { Context, Handlers } from './context'
import { decodeFile, encodeFile } from './encoding'
import { findEarlier, gainsOf } from './gains'
import { loadVersion, mergeFiles, preview, type LoadedVersion } from './loading'
import { readSheets } from './reading'

/** Adds a stock with its first version. The caller must have begun a transaction. */
export function addStock(store: Store, { content, files }: LoadedVersion, example?: string): number {
  const { name, simulated } = content.stock
  const id = store.stocks.add({ name, simulated, example })
  store.stocks.addVersion(id, content, files)
  return id
}

function withFiles(store: Store, id: number, version?: number): [StockVersion, SourceFile[]] {
  const data = store.stocks.get(id, version)
  return [data, store.stocks.files(id, data.version)]
}

/** Equal for two versions that read the same files in the same way. */
function fingerprint({ content: { stock, parts, choices }, files }: LoadedVersion): string {
  const roles = parts.map(({ id, role }) => [id, role])
  return JSON.stringify([
    dataHash(stock),
    roles,
    choices.corrections ?? [],
    files.map(({ name, bytes }) => [name, sha256(bytes)]),
  ])
}

/** Corrections go by line and column, so in a newer version's files they could land on other years. */
function requireNewest({ version, stock }: StockVersion, newest: number): void {
  if (version === newest) return
  throw new InputError({
    code: 'stock-changed',
    cause: `These changes were made on version ${version} of "${stock.name}", and version ${newest} has been saved since.`,
    remedy: 'Check them against the newest version, then save again.',
  })
}

/** Without new choices, the version's own are used. */
async function revise(
  context: Context,
  { id, version }: { id: number; version?: number },
  files: SourceFile[],
  given?: LoadChoices,
): Promise<StockVersion> {
  const [base, stored] = withFiles(context.store(), id, version)
  requireNewest(base, base.latestVersion)
  const choices = given ?? base.choices
  const loaded = await loadVersion(stored, files, choices, base.parts)
  loaded.content.stock.simulated = base.stock.simulated
  const store = context.store()
  return store.write(() => {
    requireNewest(base, store.stocks.summary(id).version)
    const name = choices.name?.trim()
    if (name && choices.name !== base.choices.name) store.stocks.rename(id, name)
    if (fingerprint(loaded) !== fingerprint({ content: base, files: stored })) {
      store.stocks.addVersion(id, loaded.content, loaded.files)
    }
    return store.stocks.get(id)
  })
}

export const stockHandlers: Handlers<'files' | 'stocks'> = {
  'files.preview': async ({ stockId, files, choices }, { store }) => {
    if (stockId === undefined) return preview(files.map(decodeFile), choices)
    const [{ stock, parts }, stored] = withFiles(store(), stockId)
    const outcome = await preview(mergeFiles(stored, files.map(decodeFile), choices), choices, parts)
    const identity = { name: choices.name ?? stock.name, simulated: stock.simulated }
    return { ...outcome, stock: outcome.stock && { ...outcome.stock, ...identity } }
  },

  'files.raw': async ({ stock, files, name }, { store }) => {
    const given = holderOf(name, files)
    const file = given
      ? decodeFile(given)
      : stock && holderOf(name, withFiles(store(), stock.id, stock.version)[1])
    if (!file) throw new InputError({ code: 'not-found', cause: `There is no file named "${name}".` })
    return readSheets(file, name)
  },

  'files.configuration': async ({ file, object }) =>
    (await import('@main/formats')).readConfiguration(decodeFile(file), object),

  'stocks.list': (_, { store }) => store().stocks.list(),

  'stocks.get': ({ id, version }, { store }) => store().stocks.get(id, version),

  'stocks.create': async ({ files, choices }, context) => {
    const loaded = await loadVersion([], files.map(decodeFile), choices)
    const { stock } = loaded.content
    const store = context.store()
    return store.write(() => {
      const same = store.stocks.findSame(stock.name, dataHash(stock), valuesHash(stock))
      if (same) return store.stocks.get(same.id)
      const earlier = findEarlier(store, loaded.content)
      if (!earlier) return store.stocks.get(addStock(store, loaded))
      stock.simulated = earlier.stock.simulated
      if (dataHash(earlier.stock) !== dataHash(stock))
        store.stocks.addVersion(earlier.id, loaded.content, loaded.files)
      return store.stocks.get(earlier.id)
    })
  },

  'stocks.revise': ({ id, version, files, choices }, context) =>
    revise(context, { id, version }, files.map(decodeFile), choices),

  'stocks.gains': ({ id }, { store }) => gainsOf(...withFiles(store(), id)),

  'stocks.reread': (target, context) => revise(context, target, []),

  'stocks.revert': ({ id, version }, context) => {
    const store = context.store()
    return store.write(() => {
      const [content, files] = withFiles(store, id, version)
      const [newest, stored] = withFiles(store, id)
      if (fingerprint({ content, files }) !== fingerprint({ content: newest, files: stored }))
        store.stocks.addVersion(id, content, files)
      return store.stocks.get(id)
    })
  },

  'stocks.rename': ({ id, name }, { store }) => {
    store().stocks.rename(id, name)
    return null
  },

  'stocks.delete': ({ id }, { store, fitJobs }) => {
    store().stocks.delete(id)
    fitJobs.cancel(id)
    return null
  },

  'stocks.restore': ({ id }, { store }) => {
    store().stocks.restore(id)
    return null
  },

  'stocks.export': async ({ id, version, format }, { store }) => {
    const { stock } = store().stocks.get(id, version)
    const [{ writeLongCsv, writeLowestoft }, { zipSync }] = await Promise.all([
      import('@main/formats'),
      import('fflate'),
    ])
    const files = format === 'csv' ? writeLongCsv(stock) : writeLowestoft(stock)
    const zip = zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])))
    return encodeFile(`${stock.name} ${format}`, 'zip', zip)
  },
}
