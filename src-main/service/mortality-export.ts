/** A fit's natural mortality by year and age, as a file for another model. */
import type { CallInput, EncodedFile } from '@shared/api'
import { isStateSpace, type Fit } from '@shared/runs/fit/schema'
import { FAULT_WORDS } from '@shared/runs/fit/view/verdict'
import { faultOf, type Fault } from '@shared/results/verdict'
import { InputError } from '@shared/stock/messages'
import type { Cell } from '@shared/stock/stock'
import { encodeFile } from './encoding'

type Request = Required<Omit<CallInput<'fits.exportMortality'>, 'target'>>

const DIGITS = 6

function refuse(cause: string, remedy: string): never {
  throw new InputError({ code: 'cannot-export', cause, remedy })
}

function mortalityOf(fit: Fit, model: Request['model']): { cells: Cell[]; fault?: Fault } {
  if (!isStateSpace(fit))
    refuse(
      'A fit of the cohort model has no mortality by year and age.',
      'Choose a fit of the state-space model.',
    )
  if (model === 'run') return { cells: fit.result.naturalMortality, fault: faultOf(fit.result) }
  const { consequences } = fit
  const found = consequences?.models.find(({ id }) => id === model)
  if (!consequences || !found)
    refuse(
      'The assessment with varying M has not been fitted yet.',
      'Work out this fit’s consequences first.',
    )
  const cells = consequences.years.flatMap((year, t) =>
    consequences.ages.map((age, a) => ({ year, age, value: found.naturalMortality[t][a] })),
  )
  return { cells, fault: found.fault }
}

export async function exportMortality(fit: Fit, { model, format }: Request): Promise<EncodedFile> {
  const { cells, fault } = mortalityOf(fit, model)
  // The file cannot carry a caution, so it is not written where one would be needed.
  if (fault)
    refuse(`That fit ${FAULT_WORDS[fault]}, so its mortality is not to be used.`, 'Choose a sound fit.')
  if (cells.some(({ value }) => (value ?? 0) <= 0))
    refuse(
      'Mortality comes out at 0 or less in some years, which no assessment can use.',
      'Let it vary in proportion instead.',
    )
  const { name, catch: catches } = fit.data.stock
  const rounded = cells.map(({ year, age, value }) => ({
    year,
    age,
    value: Number(value?.toPrecision(DIGITS)),
  }))
  const { writeMortality } = await import('@main/formats')
  const { bytes } = writeMortality(
    name,
    { source: catches.source, axis: 'age', plusAge: null, cells: rounded },
    format,
  )
  return encodeFile(
    `${name} natural mortality${model === 'run' ? '' : ', varying'}`,
    format === 'csv' ? 'csv' : 'dat',
    bytes,
  )
}
