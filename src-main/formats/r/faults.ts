/** Why an R file cannot be read at all. `openR` adds the file's name. */
import { megabytes } from '@shared/stock/file-limits'
import { LIMITS } from '@shared/stock/limits'
import { InputError } from '@shared/stock/messages'

export function damaged(): InputError {
  return new InputError({
    code: 'damaged-r-file',
    cause: 'The R file is damaged or cut short.',
    remedy: 'Copy it again, or save it again in R.',
  })
}

export function overLimit(what: string): InputError {
  return new InputError({
    code: 'r-file-too-large',
    cause: `The R file ${what}.`,
    remedy: 'In R, save only the stock and its surveys: save(stock, indices, file = "stock.RData").',
  })
}

export function unpacksTooLarge(): InputError {
  return overLimit(`unpacks to more than the limit of ${megabytes(LIMITS.unpackedBytes)}`)
}

export function allUnpackTooLarge(): InputError {
  return new InputError({
    code: 'files-too-large',
    cause: `The R files unpack to more than the limit of ${megabytes(LIMITS.unpackedRBytes)} in all, so the last of them are not read.`,
    remedy: 'Open only the files that hold the stock.',
  })
}
