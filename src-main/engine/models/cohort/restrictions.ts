/**
 * The user's fixed and tied parameters, by variable. A name that the data lack is passed over here, so that
 * the same model can be refitted to part of its data; check-options.ts refuses it beforehand.
 */
import { BOUNDS } from '@shared/settings/model'
import { valueFor } from '@shared/settings/options'
import type { Design } from './design'

export interface Restrictions {
  /** The value of each fixed variable, on the kernel's scale. */
  fixed: ReadonlyMap<number, number>
  /** Each list shares one value. */
  tied: number[][]
}

export const UNRESTRICTED: Restrictions = { fixed: new Map(), tied: [] }

export function restrictionsOf(design: Design): Restrictions {
  const { at, data, model, catchabilities } = design
  const { fix = {} } = model
  const tied = tiedCatchabilities(design)
  const fixed = new Map<number, number>()
  const hold = (
    variable: number,
    value: number | undefined,
    scale = (same: number): number => same,
  ): void => {
    if (value === undefined) return
    for (const member of tied.find((tie) => tie.includes(variable)) ?? [variable])
      fixed.set(member, scale(value))
  }
  const square = (value: number): number => value * value

  hold(at.tauSquared, fix.tau, square)
  hold(at.M, fix.M)
  if (model.ar1) hold(at.rho, fix.rho)
  data.covariates.forEach(({ name }, k) => hold(at.beta + k, valueFor(fix.beta, name)))
  data.surveys.forEach((name, survey) => {
    hold(at.logSigma + survey, valueFor(fix.sigma, model.sigma === 'common' ? 'all' : name), Math.log)
    if (design.hasYearEffect[survey]) hold(at.omegaSquared + survey, valueFor(fix.omega, name), square)
  })
  catchabilities.forEach(({ survey, age }, level) => {
    const entry = fix.q?.find((q) => q.survey === data.surveys[survey] && (q.age ?? age) === age)
    hold(at.logQ + level, entry?.value, Math.log)
  })
  data.cohorts.forEach(({ label }, cohort) =>
    hold(at.logSize + cohort, fix.size?.find((size) => size.cohort === label)?.value, Math.log),
  )
  return { fixed, tied }
}

function tiedCatchabilities({ at, data, model, catchabilities }: Design): number[][] {
  const ties = data.surveys.map((): number[] => [])
  catchabilities.forEach(({ survey, age }, level) => {
    const from = valueFor(model.tieQFrom, data.surveys[survey]) ?? Infinity
    if (age !== null && age >= from) ties[survey].push(at.logQ + level)
  })
  return ties.filter((tie) => tie.length > 1)
}

/** Writes the fixed values of the variables from `first` up to `end` into a point. */
export function setFixedValues(
  { restrictions }: Design,
  values: Float64Array,
  first: number,
  end: number,
): void {
  if (restrictions === UNRESTRICTED) return
  for (const [variable, value] of restrictions.fixed)
    if (variable >= first && variable < end) values[variable] = value
}

/** By survey. An ω that is fixed at its bound or below is the model without that survey's year effects. */
export function allowsYearEffects({ at, hasYearEffect, restrictions }: Design): boolean[] {
  return hasYearEffect.map(
    (has, survey) => has && (restrictions.fixed.get(at.omegaSquared + survey) ?? 1) > BOUNDS.omega ** 2,
  )
}

/** With no catch only q × N is identified, unless the user has fixed a q or a size. */
export function scaleIsArbitrary({ hasCatch, restrictions, at }: Design): boolean {
  return !hasCatch && ![...restrictions.fixed.keys()].some((variable) => variable >= at.logQ)
}
