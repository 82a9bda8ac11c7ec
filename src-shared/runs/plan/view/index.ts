import type { Plan } from '../schema'
import { paragraph, section, withCaveat } from '../../../views/nodes'
import { counted, duration, grouped } from '../../../numbers'
import { sourceCaveat, sourceWarnings } from '../../fit/view/as-source'
import { openQuestion, planSentence } from './answer'
import { futureTables, mainAssumptions, planAssumptions, sourceTauNotes } from './assumptions'
import { planFigures, planTable } from './curves'
import { LEVERS } from './levers'
import { planTiles } from './tiles'
import { modelFacts } from '../../../views/settings-facts'
import type { Callout, Section, View } from '../../../views/tree'

/** Above this share, leaving out the failed data sets could move a curve. */
const NOTABLE_FAILURES = 0.01
/** Above this Monte Carlo error, a curve may dip where more data can only help. */
const ROUGH_ERROR = 0.07

function warnings(plan: Plan): Callout[] {
  const { source, settings, result } = plan
  const roughest = Math.max(...LEVERS.flatMap((lever) => result[lever].points.map(({ error }) => error ?? 0)))
  const open = openQuestion(plan)
  const ignoresYearEffects =
    !result.model.yearEffects && ('fit' in source || source.design.generator.omega > 0)
  const found: (Callout | false)[] = [
    open ?? false,
    ignoresYearEffects && {
      kind: 'callout',
      tone: 'warning',
      title: 'The model has no survey year effects',
      text:
        'fit' in source
          ? 'If the surveys have any, these chances are too high. Turn them on, and make the plan again.'
          : 'The design has some, so many of these detections would be false alarms. Turn them on, and make the plan again.',
    },
    !open &&
      roughest > ROUGH_ERROR && {
        kind: 'callout',
        tone: 'info',
        title: 'These curves are rough',
        text: `With ${counted(settings.replicates, 'replicate')} the Monte Carlo error reaches ${Math.round(100 * roughest)} points, so a curve may dip by luck. Four times as many would halve it.`,
      },
    result.failed > NOTABLE_FAILURES * result.dataSets && {
      kind: 'callout',
      tone: 'warning',
      title: `${grouped(result.failed)} of ${grouped(result.dataSets)} data sets could not be refitted`,
      text: 'They are left out, and a point that lost over a fifth has no result. The table counts them by point. A simpler model fails less often.',
    },
  ]
  return found.filter((callout) => callout !== false)
}

function provenance({ source, settings, result, appVersion }: Plan): Section {
  const items = [
    ...('fit' in source ? [{ label: 'Fit', value: source.fit.name }] : []),
    ...modelFacts(result.model),
    { label: 'Replicates', value: grouped(settings.replicates) },
    { label: 'Seed', value: String(settings.seed) },
    {
      label: 'Data sets',
      value: `${grouped(result.dataSets)} in ${duration(result.seconds)}; ${grouped(result.failed)} failed`,
    },
    { label: 'Taufit version', value: appVersion },
  ]
  return section('provenance', 'Settings', [{ kind: 'facts', style: 'list', items }])
}

export function planView(plan: Plan, name: string): View {
  const { source, settings, result } = plan
  const fit = 'fit' in source ? source.fit : undefined
  const sections = [
    section('answer', 'What would it take?', [
      paragraph(planSentence(plan), 'lead'),
      ...sourceWarnings(fit, 'plan'),
      ...warnings(plan),
      planTiles(plan),
      mainAssumptions(plan),
      ...sourceTauNotes(plan),
      ...planFigures(plan),
    ]),
    section('assumptions', 'Assumptions', [
      planAssumptions(plan),
      ...(result.future ? futureTables(result.future, result.model.family === 'state-space') : []),
    ]),
    section('numbers', 'The curves in numbers', [planTable(plan)]),
    provenance(plan),
  ]
  const subtitle = [
    fit?.simulated && 'Simulated data',
    fit ? `From the fit “${fit.name}”` : 'From a design',
    counted(settings.replicates, 'replicate'),
  ]
  return {
    title: fit && !name.includes(fit.stock) ? `${fit.stock}: ${name}` : name,
    subtitle: subtitle.filter(Boolean).join(' · '),
    sections: sections.map((one) => withCaveat(one, sourceCaveat(fit, 'plan'))),
  }
}
