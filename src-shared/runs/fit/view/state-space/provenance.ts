/** All that a reader needs to repeat a state-space fit. */
import { span } from '../../../../numbers'
import { CATCH } from '../../../../settings/state-space/structure'
import { BIOLOGY_TABLES, type BiologyTable } from '../../../../stock/stock'
import { section } from '../../../../views/nodes'
import { optionFacts } from '../../../../views/settings-facts'
import { additionFacts, structureFacts } from '../../../../views/state-space-facts'
import type { Facts, Section, Table } from '../../../../views/tree'
import { noticesOf } from '../../notices'
import type { StateSpaceFit } from '../../schema'
import { structureOrigin } from '../../structure-origin'
import { noticeTable, provenanceFacts } from '../provenance'
import { fittedFleets, fleetFacts, fleetTitle } from './fleets'

export const BIOLOGY_LABELS: Record<BiologyTable, string> = {
  stockWeight: 'Stock weights',
  catchWeight: 'Catch weights',
  maturity: 'Maturity',
  fBeforeSpawning: 'Share of F before spawning',
  mBeforeSpawning: 'Share of M before spawning',
}

function dataTable(fit: StateSpaceFit): Table {
  const { stock } = fit.data
  const fleets = fittedFleets(fit)
  const tables = [{ ...stock.catch, name: CATCH, timing: null }, ...stock.surveys]
  return {
    kind: 'table',
    id: 'data-used',
    title: 'Data used',
    caption: 'After the data rules. Timing is the fraction of the year at which a survey is taken.',
    columns: [
      { title: 'Table', wraps: true },
      { title: 'File', wraps: true },
      { title: 'Years' },
      { title: 'Ages' },
      { title: 'Timing', decimals: 3 },
      { title: 'Values used' },
    ],
    rows: tables.map(({ name, source, timing }) => {
      const fleet = fleets.find((one) => one.name === name)
      if (!fleet) return [name, source.file, null, null, timing, 0]
      const { observations, hasAges, ages, plusGroup } = fleet
      const years = span(observations.map(({ year }) => year))
      const covered = hasAges ? `${span(ages)}${plusGroup ? '+' : ''}` : 'None'
      return [fleetTitle(name), source.file, years, covered, timing, observations.length]
    }),
  }
}

function biologyFacts({ data: { stock } }: StateSpaceFit): Facts['items'] {
  return BIOLOGY_TABLES.flatMap((name) => {
    const table = stock.biology?.[name]
    return table ? { label: BIOLOGY_LABELS[name], value: `From ${table.source.file}` } : []
  })
}

export function structureOfFit(fit: StateSpaceFit): Facts['items'] {
  const { structure } = fit.result.model
  const isEdited = structureOrigin(structure, fit.data.stock).kind === 'edited'
  return [...structureFacts(structure, isEdited), ...fleetFacts(fit)]
}

export function settingFacts(fit: StateSpaceFit): Facts['items'] {
  const { model } = fit.result
  return [...additionFacts(model), ...structureOfFit(fit), ...optionFacts(model)]
}

export function provenanceSection(fit: StateSpaceFit): Section {
  return section('data', 'Data and settings', [
    dataTable(fit),
    ...noticeTable(noticesOf(fit)),
    provenanceFacts(fit, [...biologyFacts(fit), ...settingFacts(fit)], 'observations'),
  ])
}
