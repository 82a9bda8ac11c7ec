/** The equations of the state-space model's stock, with only the terms that a fit has. */
import { listed, significant } from '../../../numbers'
import type { ChapterNode } from '../../../report/document'
import { equation, present, sentences } from '../../../report/model-methods'
import { CATCH, type Structure } from '../../../settings/state-space/structure'
import {
  ageRangeInWords,
  agesByGroup,
  agesInWords,
  describeGroups,
  stepGroups,
} from '../../../settings/structure-text'
import { mean } from '../../../statistics'
import type { StateSpaceFit } from '../schema'
import { estimateOf } from '../view/state-space/additions'

export function numbers({ result }: StateSpaceFit): ChapterNode[] {
  const { fleets, nSdGroups, ages } = result.model.structure
  const survival = equation(
    'log N_{a+1,t+1} ∼ Normal(log N_{a,t} − Z_{a,t}, s_{a+1}^{2}),   Z_{a,t} = F_{a,t} + M_{a,t}',
  )
  const opening = sentences(
    `The numbers N at age a in year t fall by fishing mortality F and natural mortality M, with a process error of size s (${describeGroups(nSdGroups, ages[0])}).`,
    !fleets[CATCH].plusGroup && 'The oldest age is no plus group, so its survivors leave the model.',
  )
  if (!fleets[CATCH].plusGroup) return [opening, survival]
  return [
    opening,
    survival,
    sentences(`The oldest age, A = ${ages[1]}, is a plus group, and also keeps its own survivors:`),
    equation('log N_{A,t+1} ∼ Normal(log(N_{A−1,t} exp(−Z_{A−1,t}) + N_{A,t} exp(−Z_{A,t})), s_{A}^{2})'),
  ]
}

export function recruitment({ result }: StateSpaceFit): ChapterNode[] {
  const { recruitment: kind, recruitmentBreaks: breaks, ages } = result.model.structure
  const lag = Math.max(ages[0], 0)
  const spawners = `the SSB S of ${lag === 0 ? 'the same year' : `${lag === 1 ? 'the year' : `${lag} years`} before, or of the first year if there is none`}`
  const periods =
    breaks.length > 0
      ? `a level μ for each period, one ending with ${breaks.length > 1 ? 'each of ' : ''}${listed(breaks.map(String))}`
      : 'a constant level μ'
  const forms: Record<Structure['recruitment'], [words: string, median: string]> = {
    'random-walk': ['follow a random walk', 'log R_{t−1}'],
    ricker: [`follow a Ricker curve of ${spawners}`, 'log α + log S_{t} − b S_{t}'],
    'beverton-holt': [`follow a Beverton-Holt curve of ${spawners}`, 'log α + log S_{t} − log(1 + b S_{t})'],
    mean: [`vary around ${periods}`, breaks.length > 0 ? 'log μ_{t}' : 'log μ'],
  }
  const [words, median] = forms[kind]
  return [
    sentences(`The recruits R, the numbers at age ${ages[0]}, ${words}:`),
    equation(`log R_{t} ∼ Normal(${median}, s_{${ages[0]}}^{2})`),
  ]
}

export function fishing({ result }: StateSpaceFit): ChapterNode[] {
  const { structure } = result.model
  const { fGroups, fCorrelation, ages } = structure
  const unfished = fGroups.flatMap((group, a) => (group === null ? ages[0] + a : []))
  const correlation = {
    none: 'The steps of different groups are independent',
    equal: 'The steps of any two groups have the same correlation',
    ar1: 'The steps of groups i and j have one correlation raised to the power |i − j|',
  }[fCorrelation]
  return [
    sentences(
      `Log F follows a random walk in each group of ages (${describeGroups(fGroups, ages[0])}).`,
      unfished.length > 0 && `There is no fishing at ${agesInWords(unfished)}.`,
      `The covariance Σ of its steps has estimated standard deviations (${describeGroups(stepGroups(structure), ages[0])}).`,
      agesByGroup(fGroups, ages[0]).size > 1 && `${correlation}.`,
    ),
    equation('log F_{t} ∼ Normal(log F_{t−1}, Σ)'),
  ]
}

export function mortality({ result }: StateSpaceFit): ChapterNode[] {
  const { deviations, byAge, varyingAges, structure, estimateM, mPriorSd, fix } = result.model
  const covariates = Object.keys(result.beta ?? {})
  const level = estimateOf(result, 'mLevel') ? 'L ' : ''
  const isByAge = byAge && varyingAges[0] < varyingAges[1]
  const changes = present([
    covariates.length > 0 && 'Σ_{k} β_{k} x_{t,k}',
    deviations !== 'none' && `τ u_{${isByAge ? 'a,t' : 't'}}`,
  ])
  const causes = present([
    covariates.length > 0 && `the effects β of the yearly covariates x (${covariates.join(', ')})`,
    deviations !== 'none' && 'yearly deviations ε = τu',
  ])
  const [known, change] = [`${level}m_{a,t}`, changes.join(' + ')]
  const scale = level ? '(L m̄)' : 'm̄'
  const isProportional = deviations !== 'additive' && changes.length > 0
  const proportional = `${known} exp(${changes.length > 1 ? `(${change})` : change} / ${scale})`
  const isEveryAge = varyingAges.every((age, end) => age === structure.ages[end])
  const usual = significant(mean(result.mortality.map(({ assumed = NaN }) => assumed)))
  const prior =
    mPriorSd > 0
      ? `under a normal prior on log L with mean 0 and standard deviation ${mPriorSd}, whose density is part of the likelihood`
      : 'without a prior'
  return [
    sentences(
      `Natural mortality is the assumed mortality m${level && `, times a level L that is ${estimateM ? `estimated ${prior}` : `fixed at ${fix?.mLevel ?? 1}`}`}.`,
      changes.length > 0 &&
        `At ${isEveryAge ? 'every age' : `${ageRangeInWords(varyingAges)} only`} it ${isProportional ? 'changes in proportion with' : 'has added to it'} ${listed(causes)}.`,
      isProportional &&
        `Here m̄ = ${usual} is the mean of m over those ages and all years${deviations === 'none' ? '' : `, so that τ is a rate per year and τ/${scale} is the standard deviation of log M`}.`,
      deviations === 'none' && 'It has no yearly deviations.',
    ),
    equation(`M_{a,t} = ${isProportional ? proportional : [known, ...changes].join(' + ')}`),
  ]
}

export function deviations({ result }: StateSpaceFit): ChapterNode[] {
  const { model } = result
  if (model.deviations === 'none') return []
  const ages = estimateOf(result, 'rhoAge')
    ? 'Each age has its own, and those of two ages have the correlation between neighbouring ages raised to the power of their difference.'
    : model.varyingAges[0] < model.varyingAges[1] && 'Those ages share one in each year.'
  if (!model.ar1) return [sentences('The u are standard normal, and independent between years.', ages)]
  return [
    sentences(
      'The u are standard normal, and form a stationary series with correlation ρ between neighbouring years.',
      ages,
    ),
    equation('u_{t} = ρ u_{t−1} + (1 − ρ^{2})^{1/2} z_{t},   z_{t} ∼ Normal(0, 1)'),
  ]
}

export function summaries({ result, data }: StateSpaceFit): ChapterNode[] {
  const meanF = `Mean F is the plain mean over ${ageRangeInWords(result.model.structure.meanFAges)}.`
  if (!result.ssb) return [sentences(meanF)]
  const { fBeforeSpawning, mBeforeSpawning } = data.stock.biology ?? {}
  const deaths = present([!!fBeforeSpawning && 'φ_{a,t} F_{a,t}', !!mBeforeSpawning && 'ψ_{a,t} M_{a,t}'])
  const inputs = present([
    'the stock weights W',
    'the maturity P',
    !!fBeforeSpawning && 'the share φ of F before spawning',
    !!mBeforeSpawning && 'the share ψ of M before spawning',
  ])
  return [
    sentences(
      meanF,
      `SSB takes ${listed(inputs)} as known${deaths.length > 0 ? '' : ', with spawning at the start of the year'}:`,
    ),
    equation(
      `SSB_{t} = Σ_{a} N_{a,t} W_{a,t} P_{a,t}${deaths.length > 0 ? ` exp(−${deaths.join(' − ')})` : ''}`,
    ),
  ]
}
