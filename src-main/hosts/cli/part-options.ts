/** Flags of the form [FILE=]VALUE, which settle how a file is read. */
import { basename, resolve } from 'node:path'
import { isBiologyRole } from '@shared/stock/biology'
import { LAYOUTS, ROLES, type LoadOutcome, type Part, type PartChoices } from '@shared/stock/loading'
import { splitPart, type InputFiles } from './data-files'
import { usageError } from './values'

export type PartOptions = Partial<Record<keyof PartChoices, string[]>>

interface PartFlag {
  flag: string
  key: keyof PartChoices
  help: string
  values?: readonly string[]
  /** Which parts the flag applies to if it names no file and the readers have asked no question that it answers. */
  suits: (part: Part) => boolean
}

const MAX_NAMED = 30

const isTable = ({ format, role }: Part): boolean =>
  ['delimited', 'workbook', 'r-table'].includes(format) && role !== 'ignore'

export const PART_FLAGS: PartFlag[] = [
  {
    flag: '--decimal',
    key: 'decimal',
    help: 'the decimal mark',
    values: ['point', 'comma'],
    suits: ({ role }) => role !== 'ignore',
  },
  {
    flag: '--value-column',
    key: 'valueColumn',
    help: 'the column of a long table that holds its values',
    suits: (part) =>
      isTable(part) && part.layout === 'long' && (part.role === 'catch' || part.role === 'survey'),
  },
  {
    flag: '--layout',
    key: 'layout',
    help: 'how a table is laid out',
    values: LAYOUTS,
    suits: (part) => isTable(part) && (part.role === 'catch' || part.role === 'survey'),
  },
  {
    flag: '--fleets',
    key: 'fleets',
    help: 'what to do with a catch whose rows are split by fleet or area',
    values: ['sum'],
    suits: (part) => isTable(part) && part.role === 'catch',
  },
  { flag: '--role', key: 'role', help: 'what a file in a folder is for', values: ROLES, suits: () => false },
  {
    flag: '--survey-name',
    key: 'surveyName',
    help: "a one-survey table's name, in place of its file's",
    suits: (part) => isTable(part) && part.role === 'survey',
  },
]

/** Finds the parts that `text` refers to. It may be a path as typed, a part's id or a file's name. */
function partsNamed(text: string, parts: Part[], paths: InputFiles['paths']): Part[] {
  const { path, suffix } = splitPart(text)
  const wanted = (paths.get(resolve(path)) ?? path.replaceAll('\\', '/')) + suffix
  const tests: ((part: Part) => boolean)[] = [
    ({ id }) => id === wanted,
    ({ file, sheet }) => file === wanted || (sheet !== undefined && `${file}#${sheet}` === wanted),
    ({ id }) => wanted.endsWith(`/${id}`),
    ({ file }) => basename(file) === wanted || wanted.endsWith(`/${file}`),
    ({ file }) => file.endsWith(`/${wanted}`),
  ]
  return tests.map((test) => parts.filter(test)).find((found) => found.length > 0) ?? []
}

function target(
  text: string,
  { flag, key, values, suits }: PartFlag,
  { parts, problems, notices }: LoadOutcome,
  paths: InputFiles['paths'],
): { ids: string[]; value: string; named: boolean } {
  // A file's name and a heading may both hold "=", so split at the one that has a known file on its left.
  for (let split = text.lastIndexOf('='); split > 0; split = text.lastIndexOf('=', split - 1)) {
    const found = partsNamed(text.slice(0, split), parts, paths)
    if (found.length > 0) return { ids: found.map(({ id }) => id), value: text.slice(split + 1), named: true }
  }
  const known = `The files are ${parts
    .slice(0, MAX_NAMED)
    .map(({ id }) => id)
    .join(', ')}${parts.length > MAX_NAMED ? ' and more' : ''}.`
  if (values && text.includes('=')) throw usageError(`${flag} "${text}" names no file that was read.`, known)
  const asking = problems.flatMap(({ question }) => (question?.key === key ? [question.part] : []))
  // A table of biology asks by a notice, since it stops no loading.
  const waiting = parts.filter(
    ({ role, file, sheet }) =>
      (isBiologyRole(role) || role === 'biology') &&
      notices.some(
        ({ code, place, flag: own }) =>
          code === 'table-unreadable' &&
          own?.startsWith(flag) &&
          place?.file === file &&
          place.sheet === sheet,
      ),
  )
  const ids = [
    ...(asking.length > 0 ? asking : parts.filter(suits).map(({ id }) => id)),
    ...waiting.map(({ id }) => id),
  ]
  if (ids.length === 0 && problems.length === 0)
    throw usageError(`${flag} "${text}" suits no file.`, `Name one, as in ${flag} FILE=${text}. ${known}`)
  return { ids, value: text, named: false }
}

/** The choices for every part, given how the files were first read. */
export function partChoices(
  outcome: LoadOutcome,
  { roles, paths }: Omit<InputFiles, 'files'>,
  options: PartOptions,
): Record<string, PartChoices> {
  const choices = new Map<string, PartChoices>([...roles].map(([id, role]) => [id, { role }]))
  const targets = PART_FLAGS.flatMap((flag) =>
    (options[flag.key] ?? []).map((text) => ({ ...flag, ...target(text, flag, outcome, paths) })),
  )
  // Flags that name a file are applied last, so that they override those that do not.
  for (const { flag, key, values, ids, value } of targets.sort((a, b) => Number(a.named) - Number(b.named))) {
    if (values ? !values.includes(value) : value === '') {
      throw usageError(`${flag} cannot be "${value}".`, values && `Choose one of ${values.join(', ')}.`)
    }
    for (const id of ids) choices.set(id, { ...choices.get(id), [key]: value })
  }
  return Object.fromEntries(choices)
}
