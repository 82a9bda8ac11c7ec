/** A plan's headline numbers. */
import type { Plan, PowerCurve } from '../schema'
import { significant } from '../../../numbers'
import type { Facts } from '../../../views/tree'
import { amount, countsFalseAlarms, LEVERS, overHorizon, showEffort, type Lever } from './levers'
import { chance, describeBand, lastOf, reachOf } from './reach'

type Tile = Facts['items'][number]

const LEVER_LABELS = { years: 'More years for 80%', surveys: 'More surveys for 80%', cv: 'Cut in CV for 80%' }

/** `at` names a point of the curve, as in "with 10 more years". */
function minEffort(
  curve: PowerCurve,
  show: (value: number) => string,
  at: (value: number) => string,
): Omit<Tile, 'label'> {
  const { least, leastRange, points } = curve
  if (points.every(({ power }) => power === null))
    return { value: 'No result', detail: 'Too many refits failed' }
  const [soonest, latest] = leastRange.map((value) => (value === null ? null : show(value)))
  if (least === null || (latest === null && least === points[0].value)) {
    const point = lastOf(curve)
    const detail = [`${chance(point.power)} ${at(point.value)}`, describeBand(point)]
      .filter(Boolean)
      .join('. ')
    return { value: reachOf(curve) === 'open' ? 'Undecided' : 'Not reached', detail }
  }
  const range = `Monte Carlo range ${String(soonest)}`
  if (latest === null) return { value: `Perhaps ${show(least)}`, detail: `${range} or more` }
  const detail = soonest === latest ? undefined : `${range} to ${latest}`
  return { value: least === points[0].value ? `At most ${latest}` : show(least), detail }
}

function leverTile(plan: Plan, lever: Lever): Tile {
  const curve = plan.result[lever]
  const label = LEVER_LABELS[lever]
  if (reachOf(curve) === 'start') {
    const waits = lever !== 'years' && plan.result.future
    const enough = `${waits ? `${amount('years', plan.settings.horizon)} alone:` : 'Already'} ${chance(curve.points[0].power)}`
    return { label, value: 'None needed', detail: enough }
  }
  const { value, detail } = minEffort(
    curve,
    (one) => showEffort(lever, one),
    (one) => (one === curve.points[0].value ? 'with none' : `with ${amount(lever, one)}`),
  )
  const when = lever === 'years' || reachOf(curve) !== 'sure' ? '' : overHorizon(plan).replace(' for', 'For')
  return { label, value, detail: [when, detail].filter(Boolean).join('. ') || undefined }
}

function detectableTile({ result }: Plan): Tile {
  const show = (tau: number): string => significant(tau, 2)
  const label = result.future ? 'Detectable τ today' : 'Detectable τ'
  return { label, ...minEffort(result.tau, show, (tau) => `at τ = ${show(tau)}`) }
}

export function planTiles(plan: Plan): Facts {
  const { today, future } = plan.result
  const isNull = countsFalseAlarms(plan)
  const label = isNull ? 'False alarms' : future ? 'Chance today' : 'Chance of detection'
  const items = [
    { label, value: chance(today.power), detail: describeBand(today) },
    detectableTile(plan),
    ...(isNull ? [] : LEVERS.map((lever) => leverTile(plan, lever))),
  ]
  return { kind: 'facts', style: 'tiles', items }
}
