import { hasDataExtension } from '@shared/stock/file-limits'
import type { LoadChoices, SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import { asapSource } from './asap/asap-source'
import { configurationSource, isNamedAsConfiguration } from './configuration'
import { baseName, isDocument, isLitter } from './file-names'
import { extensionOf } from './folders/name-families'
import { indexSource } from './lowestoft/index-file'
import { matrixSource } from './lowestoft/matrix'
import { tuningSource } from './lowestoft/tuning'
import { correct, openFile } from './open-file'
import type { RAllowance } from './r/decompress'
import { rSources } from './r/r-sources'
import { quoted, type ReadLog } from './read-log'
import { choicesFor } from './roles/assignment'
import { proposeBiology, signInFileName } from './roles/biology-hints'
import { proposeFromFileName } from './roles/hints'
import { setAside, type Source } from './source'
import { tableSources } from './tables/table-sources'

const SINGLE_SOURCES = {
  lowestoft: matrixSource,
  'lowestoft-tuning': tuningSource,
  'lowestoft-index': indexSource,
  asap: asapSource,
}

/**
 * Finds the parts of one file, after applying the user's corrections. A file that cannot be opened gives one part,
 * which carries the faults.
 */
export async function findSources(
  file: SourceFile,
  choices: LoadChoices,
  log: ReadLog,
  allowance?: RAllowance,
): Promise<Source[]> {
  const { role } = choicesFor(choices, file.name)
  const isConfiguration = role === 'configuration' || (!role && isNamedAsConfiguration(file.name))
  const sources = await recognise(file, isConfiguration, choices, log, allowance).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error
    return [isConfiguration ? configurationSource(file.name) : unreadable(file.name, error)]
  })
  // R saves its workspace as ".RData". A folder's is never opened, so this one was given by itself.
  const what =
    isLitter(file.name) && baseName(file.name) !== '.RData'
      ? 'a hidden file or a backup'
      : isDocument(file.name) && sources.at(0)?.part.format !== 'sam-configuration'
        ? "a script, a document or a model's output"
        : null
  return what
    ? sources.map((source) => ({ ...source, proposal: setAside(`It is ${what}.`), biology: null }))
    : sources
}

async function recognise(
  file: SourceFile,
  isConfiguration: boolean,
  choices: LoadChoices,
  log: ReadLog,
  allowance?: RAllowance,
): Promise<Source[]> {
  const opened = await openFile(file, allowance)
  for (const correction of choices.corrections?.filter((each) => each.file === file.name) ?? []) {
    if (correct(opened, correction)) continue
    const { text, ...place } = correction
    const cause = `The correction ${quoted(text)} is for a place that the file does not have.`
    log.refuse({ code: 'unknown-place', place, cause, remedy: 'Remove the correction.' })
  }
  if (opened.format === 'r-file') return rSources(file.name, opened, choices)
  const { format, sheets } = opened
  if (isConfiguration || format === 'sam-configuration')
    return [configurationSource(file.name, format === 'workbook' ? undefined : sheets[0])]
  if (format === 'delimited' || format === 'workbook')
    return tableSources(sheets, Object.keys(choices.parts ?? {}))
  return [SINGLE_SOURCES[format](sheets[0])]
}

function unreadable(file: string, { problems }: InputError): Source {
  // A damaged "survey.csv" must stop the loading, but "survey.pdf" need not.
  const isData = hasDataExtension(file) || (problems[0].code === 'empty-file' && extensionOf(file) === '.txt')
  const named = isData ? proposeFromFileName(file) : undefined
  return {
    part: { id: file, file, format: 'unknown' },
    place: { file },
    proposal: named ?? setAside(problems[0].cause),
    biology: isData ? proposeBiology([signInFileName(file)]) : null,
    faults: problems,
    read: ({ log }) => {
      for (const problem of problems) log.refuse(problem)
      return {}
    },
  }
}
