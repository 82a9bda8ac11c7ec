import type { EncodedFile } from '@shared/api'
import type { SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'

export function decodeFile({ name, base64 }: EncodedFile): SourceFile {
  const bytes = Buffer.from(base64, 'base64')
  // Node skips what is not base64, which would silently change the file.
  if (bytes.length !== Buffer.byteLength(base64, 'base64')) {
    throw new InputError({
      code: 'invalid-input',
      place: { file: name },
      cause: 'The content is not valid base64.',
      remedy: 'Send the file again.',
    })
  }
  return { name, bytes: new Uint8Array(bytes) }
}

/** A file to save, named after a title in a way that every system accepts. */
export function encodeFile(title: string, extension: string, content: Uint8Array | string): EncodedFile {
  const words = title
    .normalize('NFC')
    .replace(/['’]/g, '')
    .match(/[\p{L}\p{M}\p{N}_]+/gu) ?? ['taufit']
  const stem = Array.from(words.join('-')).slice(0, 60).join('')
  const isDevice = /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(stem)
  return {
    name: `${stem}${isDevice ? '_' : ''}.${extension}`,
    base64: Buffer.from(content).toString('base64'),
  }
}
