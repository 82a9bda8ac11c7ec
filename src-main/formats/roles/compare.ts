/** Compares what rival parts hold. */
import { distinct, significant, span } from '@shared/numbers'
import { sum } from '@shared/statistics'
import type { AgeTable } from '@shared/stock/stock'
import type { KnownValues } from '../source'
import { isWholeStock, peek, type RoleAssignment } from './assignment'

const keyOfTable = (values: KnownValues): string =>
  typeof values === 'number'
    ? String(values)
    : ('over' in values ? values.table : values).cells
        .map(({ year, age, value }) => `${year} ${age} ${value}`)
        .join()

/** Equal for two parts that give the same values. One that cannot be read is like no other. */
export function valuesKey(part: RoleAssignment): string {
  const { contents, problems } = peek(part)
  if (problems.length > 0) return part.source.part.id
  const { catch: catches, mortality, surveys = [] } = contents
  const tables = [catches, mortality, ...surveys].flatMap((table) =>
    table === undefined ? [] : keyOfTable(table),
  )
  return JSON.stringify([tables, surveys.map(({ timing }) => timing)])
}

export function catchOf(part: RoleAssignment): AgeTable | undefined {
  const { contents, problems } = peek(part, isWholeStock(part) ? 'stock' : 'catch')
  return problems.length === 0 ? contents.catch : undefined
}

export const totalOf = ({ cells }: AgeTable): number => sum(cells.map(({ value }) => Math.max(value ?? 0, 0)))

/** The years in which it has a value above 0. */
export function yearsOf(table: Pick<AgeTable, 'cells'> | undefined): number[] {
  return distinct(table?.cells.flatMap(({ year, value }) => ((value ?? 0) > 0 ? year : [])) ?? [])
}

export function describeRange({ cells }: Pick<AgeTable, 'cells'>): string {
  return `${span(cells.map(({ year }) => year))}, ages ${span(cells.map(({ age }) => age))}`
}

export function describeCatch(part: RoleAssignment): string {
  const table = catchOf(part)
  return table ? `${describeRange(table)}, total catch ${significant(totalOf(table), 4)}` : 'it has faults'
}

export function describeMortality(part: RoleAssignment): string {
  const { contents, problems } = peek(part)
  const { mortality } = contents
  if (problems.length > 0 || mortality === undefined) return 'it has faults'
  if (typeof mortality === 'number') return `${mortality} for all years and ages`
  const table = 'over' in mortality ? mortality.table : mortality
  const values = table.cells.flatMap(({ value }) => value ?? [])
  const mean = `mean ${significant(sum(values) / values.length)}`
  return 'over' in mortality
    ? `${mean}, the same for all ${mortality.over}`
    : `${describeRange(table)}, ${mean}`
}

export function describeSurveys(part: RoleAssignment): string {
  const { surveys = [] } = peek(part).contents
  const each = surveys.map(
    (survey) =>
      `${survey.name} ${span(survey.cells.map(({ year }) => year))}, total ${significant(totalOf(survey), 4)}`,
  )
  return each.slice(0, 6).join('; ') + (each.length > 6 ? '; …' : '')
}
