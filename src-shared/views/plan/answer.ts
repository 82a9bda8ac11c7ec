/** What a plan says, in words. */
import type { Plan, PowerCurve, PowerPoint } from '../../results/plan'
import { paragraph } from '../nodes'
import { counted, fixed, NO_VALUE, significant } from '../../numbers'
import type { Facts, ViewNode } from '../tree'

export const LEVERS = ['years', 'surveys', 'cv'] as const
export type Lever = (typeof LEVERS)[number]

/** A simulation cannot show that something always or never happens. */
export function chance({ power }: PowerPoint): string {
  if (power === null) return NO_VALUE
  if (power > 0.99) return 'over 99%'
  return power < 0.01 ? 'under 1%' : `${Math.round(100 * power)}%`
}

/** In percent, rounded toward more effort. */
const cutInCv = (multiple: number): number => Math.ceil(Number((100 * (1 - multiple)).toFixed(6)))

const AMOUNTS: Record<Lever, (value: number) => string> = {
  years: (value) => counted(value, 'more year'),
  surveys: (value) => counted(value, 'more survey'),
  cv: (value) => `a ${cutInCv(value)}% lower CV`.replace(/^a (8|11%|18%)/, 'an $1'),
}

const lastOf = ({ points }: PowerCurve): PowerPoint =>
  points.findLast(({ power }) => power !== null) ?? points[0]
const needsNothing = ({ least, points }: PowerCurve): boolean => least === points[0].value

/** The years that added surveys and a lower CV take; none in a design, where they hold from the start. */
export function overHorizon({ result, settings }: Plan): string {
  return result.future ? ` for the next ${settings.horizon === 1 ? 'year' : `${settings.horizon} years`}` : ''
}

function alternatives(phrases: string[]): string {
  return phrases.length > 1
    ? `${phrases.slice(0, -1).join(', ')}, or ${phrases[phrases.length - 1]}`
    : phrases[0]
}

function planSentence(plan: Plan): string {
  const { result, settings } = plan
  const data = result.future ? 'Today’s data' : 'This design'
  if (settings.tau === 0) {
    return `With no variation to find, every detection is a false alarm. ${data} would raise one ${chance(result.today)} of the time; the test allows 5%.`
  }
  if (result.today.power === null)
    return 'Too many simulated data sets could not be refitted to give an answer.'
  const today = `${data} would detect τ = ${settings.tau} with a chance of ${chance(result.today)}`
  if (needsNothing(result.years)) return `${today}, so no more data are needed.`
  const amount = (lever: Lever, value: number): string =>
    AMOUNTS[lever](value) + (lever === 'years' ? '' : overHorizon(plan))
  const ways = LEVERS.flatMap((lever) => {
    const { least } = result[lever]
    return least === null || needsNothing(result[lever]) ? [] : amount(lever, least)
  })
  const inVain = LEVERS.filter((lever) => result[lever].least === null)
    .map((lever) => `not ${amount(lever, lastOf(result[lever]).value)}`)
    .join(', and ')
  if (ways.length === 0) return `${today}. Nothing that was tried reaches 80%: ${inVain}.`
  return `${today}. Reaching 80% takes ${alternatives(ways)}.${inVain && ` No other way that was tried does it: ${inVain}.`}`
}

function monteCarloRange(
  { leastRange: [soonest, latest] }: PowerCurve,
  show: (value: number) => string,
): string {
  if (soonest === null) return ''
  if (latest === null) return `Monte Carlo range ${show(soonest)} or more`
  return show(soonest) === show(latest) ? '' : `Monte Carlo range ${show(soonest)} to ${show(latest)}`
}

function leverTile(plan: Plan, lever: Lever, label: string): Facts['items'][number] {
  const curve = plan.result[lever]
  const show = (value: number): string => (lever === 'cv' ? `${cutInCv(value)}%` : String(value))
  if (curve.least === null) {
    const last = lastOf(curve)
    return { label, value: 'Not reached', detail: `${chance(last)} with ${AMOUNTS[lever](last.value)}` }
  }
  if (needsNothing(curve)) {
    const waits = lever !== 'years' && plan.result.future
    const enough = `${waits ? `${AMOUNTS.years(plan.settings.horizon)} alone:` : 'Already'} ${chance(curve.points[0])}`
    return { label, value: 'None needed', detail: enough }
  }
  const when = lever === 'years' ? '' : overHorizon(plan).replace(' for', 'For')
  const detail = [when, monteCarloRange(curve, show)].filter(Boolean).join('. ')
  return { label, value: show(curve.least), detail: detail || undefined }
}

function detectableTile({ result }: Plan): Facts['items'][number] {
  const label = result.future ? 'Detectable τ today' : 'Detectable τ'
  const { least } = result.tau
  const show = (tau: number): string => significant(tau, 2)
  if (least === null) {
    const last = lastOf(result.tau)
    return { label, value: 'Not reached', detail: `${chance(last)} at τ = ${show(last.value)}` }
  }
  if (needsNothing(result.tau)) return { label, value: `${show(least)} or less` }
  return { label, value: show(least), detail: monteCarloRange(result.tau, show) || undefined }
}

export function planAnswer(plan: Plan): ViewNode[] {
  const { result } = plan
  const { today } = result
  const items = [
    {
      label: result.future ? 'Chance today' : 'Chance of detection',
      value: chance(today),
      detail: today.error === null ? undefined : `Monte Carlo error ± ${fixed(100 * today.error, 1)} points`,
    },
    detectableTile(plan),
    leverTile(plan, 'years', 'More years for 80%'),
    leverTile(plan, 'surveys', 'More surveys for 80%'),
    leverTile(plan, 'cv', 'Cut in CV for 80%'),
  ]
  return [paragraph(planSentence(plan), 'lead'), { kind: 'facts', style: 'tiles', items }]
}
