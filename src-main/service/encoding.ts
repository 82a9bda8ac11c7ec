import type { EncodedFile } from '@shared/api'
import { fileStem } from '@shared/file-names'
import type { SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'

export function decodeFile({ name, base64, unreadSize }: EncodedFile): SourceFile {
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
  return { name, bytes: new Uint8Array(bytes), ...(unreadSize !== undefined && { unreadSize }) }
}

export function encodeSource({ bytes, ...file }: SourceFile): EncodedFile {
  return { ...file, base64: Buffer.from(bytes).toString('base64') }
}

/** A file to save, named after a title in a way that every system accepts. */
export function encodeFile(title: string, extension: string, content: Uint8Array | string): EncodedFile {
  return { name: `${fileStem([title])}.${extension}`, base64: Buffer.from(content).toString('base64') }
}
