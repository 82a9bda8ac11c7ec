/** What a plan says, in words. */
import type { Plan, PowerPoint } from '../schema'
import { PLAN_LIMITS } from '../../../settings/plan'
import { grouped } from '../../../numbers'
import type { Callout } from '../../../views/tree'
import { amount, countsFalseAlarms, LEVERS, overHorizon, type Lever } from './levers'
import { chance, describeBand, lastOf, reachOf, replicatesToSettle, standingOf } from './reach'

function alternatives(phrases: string[]): string {
  return phrases.length > 1
    ? `${phrases.slice(0, -1).join(', ')}, or ${phrases[phrases.length - 1]}`
    : phrases[0]
}

function effort(plan: Plan, lever: Lever, value: number, from?: number): string {
  return amount(lever, value, from) + (lever === 'years' ? '' : overHorizon(plan))
}

/** What each lever does for a chance that is not surely enough today. */
function leverSentences(plan: Plan): string[] {
  const { result } = plan
  const those = (reach: ReturnType<typeof reachOf>): Lever[] =>
    LEVERS.filter((lever) => reachOf(result[lever]) === reach)
  const sure = those('sure').map((lever) => {
    const { points, leastRange } = result[lever]
    const [soonest, latest] = leastRange.map(Number)
    return soonest === points[0].value
      ? `at most ${effort(plan, lever, latest)}`
      : effort(plan, lever, latest, soonest)
  })
  const tried = (levers: Lever[]): string[] =>
    levers.flatMap((lever) => {
      const point = lastOf(result[lever])
      return point === result[lever].points[0] ? [] : effort(plan, lever, point.value)
    })
  const open = tried(those('open'))
  const inVain = tried(those('never'))
    .map((phrase) => `not ${phrase}`)
    .join(', and ')
  const none =
    sure.length + those('open').length > 0
      ? 'No other way that was tried does it'
      : 'Nothing that was tried reaches 80%'
  return [
    sure.length > 0 && `Allowing for Monte Carlo error, reaching 80% takes ${alternatives(sure)}.`,
    open.length > 0 && `It is too close to call whether 80% is reached with ${alternatives(open)}.`,
    inVain && `${none}: ${inVain}.`,
  ].filter((sentence): sentence is string => Boolean(sentence))
}

export function planSentence(plan: Plan): string {
  const { result, settings } = plan
  const { today } = result
  if (today.power === null)
    return 'Too many simulated data sets could not be refitted to give an answer. Try a simpler model.'
  const data = result.future ? 'Today’s data' : 'This design'
  const band = describeBand(today) ?? ''
  if (countsFalseAlarms(plan)) {
    return `With no variation to find, every detection is a false alarm. ${data} would raise one ${chance(today.power)} of the time (${band}); the test allows 5%. To plan a survey, give a τ that would matter, such as 0.1.`
  }
  const opening = `${data} would detect τ = ${settings.tau} with a chance of ${chance(today.power)} (${band})`
  const standing = standingOf(today)
  if (standing === 'enough') return `${opening}, so no more data are needed.`
  const doubt = standing === 'open' ? ', which leaves it open whether more data are needed' : ''
  return [`${opening}${doubt}.`, ...leverSentences(plan)].join(' ')
}

/** The points whose band holds 80% where the answer turns on them. */
function undecided(plan: Plan): PowerPoint[] {
  const { result } = plan
  if (countsFalseAlarms(plan) || result.today.power === null || standingOf(result.today) === 'enough')
    return []
  if (standingOf(result.today) === 'open') return [result.today]
  return LEVERS.flatMap((lever) => {
    const curve = result[lever]
    if (reachOf(curve) === 'open') return lastOf(curve)
    return curve.points[0].power !== null && standingOf(curve.points[0]) === 'open' ? curve.points[0] : []
  })
}

/** What to do about an answer that Monte Carlo error leaves open. */
export function openQuestion(plan: Plan): Callout | undefined {
  const points = undecided(plan)
  if (points.length === 0) return undefined
  const { settings, result } = plan
  const needed = Math.max(...points.map((point) => replicatesToSettle(point, settings.replicates)))
  const again =
    needed <= PLAN_LIMITS.replicates
      ? `Make the plan again with ${grouped(needed)} replicates, which should settle it.`
      : 'A chance is so near 80% that more replicates may not settle it.'
  const meanwhile = LEVERS.some((lever) => reachOf(result[lever]) === 'sure')
    ? 'To be safe, plan for the upper end of a range.'
    : 'To find an effort that is surely enough, try more years, more surveys or a lower CV.'
  return {
    kind: 'callout',
    tone: 'warning',
    title: 'Monte Carlo error leaves this open',
    text: `${again} ${meanwhile}`,
  }
}
