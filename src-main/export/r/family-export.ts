import { listFixed, type ModelOptions } from '@shared/settings/options'
import type { SourceFile } from '@shared/stock/loading'
import { RVector, type RValue } from './literal'

/** What a family of models puts in an export. */
export interface FamilyExport {
  settings: RValue
  /** The comment above them. */
  settingsNote: string
  tables: SourceFile[]
  /** Beyond those that every fit has. */
  results?: Record<string, RValue>
  otherFiles?: SourceFile[]
}

export function optionLists({ fix, leaveOut = [] }: ModelOptions): { fixed: RValue; leaveOut: RValue } {
  const vector = (values?: number | number[]): RVector | undefined =>
    values === undefined ? undefined : new RVector([values].flat())
  return {
    fixed: listFixed(fix).map((entry) => ({ ...entry })),
    leaveOut: leaveOut.map(({ survey, year, age, cohort }) => ({
      survey,
      year: vector(year),
      age: vector(age),
      cohort: vector(cohort),
    })),
  }
}
