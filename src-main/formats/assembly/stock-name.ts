import type { AgeTable } from '@shared/stock/stock'
import { summariseTable } from '@shared/stock/summary'
import { folderOf, stemOf } from '../file-names'

const GENERIC_FOLDER = /^(|data|inputs?|boot(strap)?|initial)$/i
const GENERIC_FILE = /^(c|cn|caa|canum|catage|catch(es)?([ _.-]?(at[ _-]?age|numbers?|n))?|fangst)$/i
const FROM_CONTENTS_ON =
  /\b(total |international )*(catch|landing|number|fangst|cn\b|canum|generated|auto).*/i
const MAX_NAME_LENGTH = 60

/**
 * Names a stock after its catch's folder, file or title, whichever first says more than "catch", or else after its
 * years.
 */
export function defaultName(catches: AgeTable, title = ''): string {
  const { file } = catches.source
  const { firstYear, lastYear } = summariseTable(catches)
  return (
    folderOf(file)
      .split('/')
      .map((name) => name.replace(/(-csv|-lowestoft|-for-R)?\.zip$/i, ''))
      .find((name) => !GENERIC_FOLDER.test(name)) ??
    (GENERIC_FILE.test(stemOf(file)) ? nameInTitle(title) : stemOf(file)) ??
    `Stock ${firstYear ?? ''}-${lastYear ?? ''}`
  )
}

function nameInTitle(title: string): string | undefined {
  return title
    .slice(0, 5 * MAX_NAME_LENGTH)
    .replace(/\([^)]*\)|\[[^\]]*\]/g, ' ')
    .split(/[;:]| - /)
    .map((phrase) =>
      phrase
        .replace(FROM_CONTENTS_ON, '')
        .replace(/\s+/g, ' ')
        .replace(/^[ #"]+|[ ,."-]+$/g, ''),
    )
    .find((phrase) => /\p{L}{3}/u.test(phrase) && phrase.length <= MAX_NAME_LENGTH)
}
