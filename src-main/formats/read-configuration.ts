import { decodeText } from '@shared/stock/decode-text'
import type { SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import type { Configuration } from '@shared/stock/stock'
import { mayBeR } from './r/decompress'
import { openR } from './r/open-r'
import { configurationOf } from './r/read-found'
import { quotedList } from './read-log'

/** The window reads a configuration's text, and a large one would hold it up. */
const MAX_TEXT_BYTES = 2 ** 20

/** A SAM configuration by itself: a text file, or a list or fit in an R file, where `object` may name it. */
export async function readConfiguration(file: SourceFile, object?: string): Promise<Configuration> {
  const refusal = (cause: string, remedy?: string): InputError =>
    new InputError({ code: 'bad-configuration', place: { file: file.name }, cause, remedy })
  if (!mayBeR(file.bytes)) {
    if (file.bytes.length > MAX_TEXT_BYTES)
      throw refusal('It is over 1 MB, which is too large for a SAM configuration.')
    return { file: file.name, text: decodeText(file.bytes) }
  }
  const all = (await openR(file)).found.flatMap((found) => {
    const sheet =
      found.kind === 'configuration' ? found.sheet : found.kind === 'fit' && found.stock.configuration
    return sheet && [undefined, found.path, sheet.sheet].includes(object) ? configurationOf(sheet) : []
  })
  if (new Set(all.map(({ text }) => text)).size === 1) return all[0]
  if (all.length === 0)
    throw refusal(
      `The R file holds no SAM configuration${object === undefined ? '' : ` named "${object}"`}.`,
      'Save the list that defcon or loadConf gives, or a fit.',
    )
  const names = quotedList(all.map(({ sheet = '' }) => sheet))
  throw refusal(`The R file holds different SAM configurations: ${names}.`, 'Save one of them by itself.')
}
