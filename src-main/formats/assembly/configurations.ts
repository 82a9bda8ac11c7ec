import { readSamConfiguration } from '@shared/settings/state-space/read-sam'
import { InputError } from '@shared/stock/messages'
import type { Configuration, Stock } from '@shared/stock/stock'
import { folderOf } from '../file-names'
import type { ReadLog } from '../read-log'
import { flagFor } from '../roles/assignment'
import type { ReadPart } from '../source'

/** A saved fit's own configuration gives way only to one that the user chose. */
export function configurationsOf(parts: ReadPart[]): Configuration[] {
  const all = parts.filter(({ contents }) => contents.configuration)
  const ofFit = all.filter(({ part }) => part.role === 'stock')
  const chosen = all.filter(({ part, isChosen }) => isChosen && part.role !== 'stock')
  const used = ofFit.length === 0 ? all : chosen.length > 0 ? chosen : ofFit
  for (const other of all.filter((one) => !used.includes(one) && one.part.role !== 'stock'))
    other.part = { ...other.part, role: 'ignore', reason: 'The saved fit has a configuration of its own.' }
  return used.flatMap(({ contents }) => contents.configuration ?? [])
}

/** Keeps each different configuration, and warns of whatever a state-space fit will refuse in them. */
export function addConfigurations(stock: Stock, found: Configuration[], log: ReadLog): void {
  const configurations = [...Map.groupBy(found, ({ text }) => text).values()].map(([first]) => first)
  if (configurations.length === 0) return
  stock.configurations = configurations
  if (configurations.length > 1) {
    const message = `There are ${configurations.length} different SAM configurations. A state-space fit will ask which to use.`
    // Those in subfolders are of the group's own runs, and no sign that anything is wrong.
    const isAtTop = configurations.some(({ file }) => stock.catch.source.file.startsWith(folderOf(file)))
    // The plainest comes first, in whatever order the host listed the files.
    if (!isAtTop) configurations.sort((a, b) => a.file.length - b.file.length || (a.file < b.file ? -1 : 1))
    const severity = isAtTop ? 'warning' : 'info'
    log.notices.push({ code: 'several-configurations', severity, message, flag: flagFor('configuration') })
    return
  }
  try {
    readSamConfiguration(configurations[0], stock, true)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    const [{ cause, remedy = '', place }] = error.problems
    const message = `The SAM configuration cannot be used. ${cause} ${remedy} Only the state-space model reads it.`
    log.warn('configuration-unreadable', message, place)
  }
}
