/** The first thing a state-space fit shows: whether mortality varies, and how far to trust that. */
import type { StateSpaceResult } from '../../../../results/fit'
import { fixed, grouped, listed, percent, significant } from '../../../../numbers'
import { NORMAL_975 } from '../../../../results/mortality'
import { verdictOf } from '../../../../results/verdict'
import { ageRangeInWords, fleetInWords } from '../../../../settings/structure-text'
import { mean } from '../../../../statistics'
import { paragraph, section } from '../../../../views/nodes'
import { optionFacts } from '../../../../views/settings-facts'
import type { Callout, Facts, Section, ViewNode } from '../../../../views/tree'
import type { StateSpaceFit } from '../../schema'
import { describeOrigin } from '../../structure-origin'
import {
  ANSWER_TITLE,
  cautionNodes,
  dataCallouts,
  openingWithoutFinding,
  provisionalCallout,
  warningCallouts,
} from '../answer'
import { findingSentence, whatCouldBeMissed, withSuspicion } from '../finding'
import { fixedTauTile, tauTiles, voidTauTile } from '../tiles'
import { estimateOf, rivalsOf } from './additions'
import { clearlyDrifting } from './drift'
import { rivalsSentence } from './rivals-words'
import { stockTiles } from './stock'

type Tile = Facts['items'][number]

function assumptions({ calibration, result }: StateSpaceFit): ViewNode {
  // Calibration looks for a break in the catch wherever the catch may drift.
  const catches =
    calibration && result.model.catchDrift
      ? 'several sudden changes in the reporting of catch'
      : 'a sudden change in the reporting of catch'
  return paragraph(
    `The test and the interval take the model as true. They cannot rule out migration, a sudden change in a survey, or ${catches}: each can pose as varying mortality. So, now and then, can drift and errors in survival, although the default model allows for them.`,
    'aside',
  )
}

/** L m̄, at the varying ages. */
function usualMortality({ result: { mortality, mLevel } }: StateSpaceFit): number {
  return mLevel * mean(mortality.map(({ assumed = NaN }) => assumed))
}

/** With additive deviations it is τ/(L m̄) all the same, but only roughly an SD of log M. */
function relativeTauTile(fit: StateSpaceFit): Tile {
  const { result } = fit
  const usual = usualMortality(fit)
  return {
    label: result.logMortalitySd === undefined ? 'τ relative to M' : 'SD of log M',
    value: significant((verdictOf(fit).tau ?? result.tau) / usual, 2),
    detail: `τ/(L m̄), where L m̄ = ${significant(usual)}`,
  }
}

function levelTile(result: StateSpaceResult): Tile {
  const level = estimateOf(result, 'mLevel')
  const detail = (): string => {
    if (!level) return 'as assumed; not estimated'
    const { status, value, standardError } = level
    if (status === 'fixed') return 'times the assumed; fixed'
    if (standardError === null) return 'times the assumed'
    const reach = Math.exp((NORMAL_975 * standardError) / value)
    return `times the assumed; 95% interval ${significant(value / reach, 2)} to ${significant(value * reach, 2)}`
  }
  return { label: 'Level of mortality (L)', value: level ? significant(level.value) : '1', detail: detail() }
}

function tiles(fit: StateSpaceFit): Tile[] {
  const { result } = fit
  const { finding } = verdictOf(fit)
  const logLik = {
    label: 'Log-likelihood',
    value: fixed(result.logLik, 2),
    detail: `on ${grouped(result.observations)} observations`,
  }
  if (result.model.deviations === 'none')
    return [...stockTiles(result), estimateOf(result, 'mLevel') ? levelTile(result) : logLik]
  if (finding === 'void') return [voidTauTile(result), levelTile(result)]
  if (finding === 'not-tested') return [fixedTauTile(result), relativeTauTile(fit), levelTile(result), logLik]
  return [...tauTiles(fit).toSpliced(1, 0, relativeTauTile(fit)), levelTile(result)]
}

function meaningOfTau(fit: StateSpaceFit): string {
  const { result } = fit
  const { profile95, model } = result
  const usual = usualMortality(fit)
  const tau = verdictOf(fit).tau ?? result.tau
  if (verdictOf(fit).finding !== 'varies') {
    if (fit.calibration)
      return `That is not proof that mortality is constant. ${whatCouldBeMissed(fit.calibration)}.`
    const upper = profile95?.[1] ?? null
    const room =
      upper === null
        ? ''
        : ` A τ of up to ${significant(upper, 2)} fits nearly as well, which is ${percent(upper / usual)} of M itself.`
    return `That is not proof that mortality is constant: real variation can be lost in the noise of the data.${room}`
  }
  const swing =
    model.deviations === 'additive'
      ? `τ is the standard deviation of M between years. In about one year in six M is ${significant(usual + tau, 2)} or more`
      : `τ is about the standard deviation of M between years. In about one year in six M is ${significant(usual * Math.exp(tau / usual), 2)} or more, and as often ${significant(usual / Math.exp(tau / usual), 2)} or less`
  return withSuspicion(
    fit,
    `${swing}, against a usual ${significant(usual, 2)} at ${ageRangeInWords(model.varyingAges)}.`,
  )
}

/** What else could explain the data, and whether the fit gave it the chance. The ladder, once fitted, says more. */
function rivalNodes(fit: StateSpaceFit): ViewNode[] {
  const { allowed, lacking } = rivalsOf(fit)
  const drifting = clearlyDrifting(fit.result)
  const varies = verdictOf(fit).finding === 'varies'
  const found =
    drifting.length > 0 &&
    `It finds drift in ${listed(drifting.map(fleetInWords))}${varies ? '' : ', and the data may not tell that from a slow change in mortality'}.`
  const sentences = [
    allowed.length > 0 && `The fit also allows for ${listed(allowed)}.`,
    !fit.rivals && found,
  ].filter(Boolean)
  const caution: Callout = {
    kind: 'callout',
    tone: 'warning',
    title: 'Other explanations are not allowed for',
    text: `This fit leaves out ${listed(lacking)}, which can pose as varying mortality. See whether the finding holds with ${lacking.length > 1 ? 'them' : 'it'} in the model.`,
  }
  return [
    ...(sentences.length > 0 ? [paragraph(sentences.join(' '))] : []),
    ...(varies && lacking.length > 0 && !fit.rivals ? [caution] : []),
  ]
}

function catchBreakCallouts({ calibration }: StateSpaceFit): Callout[] {
  if (!calibration?.catchBreak) return []
  const { year, reported, likelihoodRatio } = calibration.catchBreak
  return [
    {
      kind: 'callout',
      tone: 'warning',
      title: `The catch changes suddenly in ${year}`,
      text: `From then on the data fit far better (likelihood ratio ${fixed(likelihoodRatio, 1)}) if the reported share of the catch is ${significant(reported, 2)} times what it was. The calibrated test, τ and mortality by year allow for that; the fitted τ, SSB and F do not. A sudden change in fishing, such as a cut in the quota, can look the same, so ask what changed in ${year}.`,
    },
  ]
}

function asItStands(fit: StateSpaceFit): ViewNode[] {
  const { result } = fit
  const { ignored = [] } = result.model.structure
  const added = [
    ...rivalsOf(fit).allowed,
    ...(result.beta ? ['the effects of the covariates on mortality'] : []),
    ...(result.model.fix?.mLevel === undefined ? [] : [`a mortality of ${result.mLevel} times the assumed`]),
  ]
  const changes = [
    ...(ignored.length > 0 ? ['the settings that it ignores'] : []),
    ...(optionFacts(result.model).length > 0 ? ['what is fixed or left out'] : []),
  ]
  const asked = changes.length > 0 ? `, but for ${listed(changes)}` : ''
  const lead =
    added.length > 0
      ? `This is the assessment, allowing for ${listed(added)}.`
      : `This is the assessment as it stands${asked}, with natural mortality as assumed.`
  const source = describeOrigin(result.model.structure, fit.data.stock)
  return [
    paragraph(`${lead} Whether mortality varies is not tested.`, 'lead'),
    paragraph(`${source} To test, give mortality yearly deviations.`),
  ]
}

function opening(fit: StateSpaceFit, faults: Callout[]): ViewNode[] {
  const { finding, tau } = verdictOf(fit)
  if (finding === 'not-tested' && fit.result.model.deviations === 'none') return asItStands(fit)
  if (tau === null) return openingWithoutFinding(fit, faults)
  const rivals = rivalsSentence(fit)
  return [
    paragraph(findingSentence(fit), 'lead'),
    ...(rivals ? [paragraph(rivals, 'lead')] : []),
    ...catchBreakCallouts(fit),
    paragraph(meaningOfTau(fit)),
    ...rivalNodes(fit),
  ]
}

export function answerSection(fit: StateSpaceFit): Section {
  const warnings = warningCallouts(fit.result)
  const isFault = ({ tone }: Callout): boolean => tone === 'danger'
  const { provisional, tau } = verdictOf(fit)
  return section('answer', fit.result.model.deviations === 'none' ? 'The assessment' : ANSWER_TITLE, [
    ...opening(fit, warnings.filter(isFault)),
    { kind: 'facts', style: 'tiles', items: tiles(fit) },
    ...(provisional ? [provisionalCallout(fit)] : []),
    ...warnings.filter((warning) => !isFault(warning)),
    ...dataCallouts(fit),
    ...cautionNodes(fit),
    ...(tau === null ? [] : [assumptions(fit)]),
  ])
}
