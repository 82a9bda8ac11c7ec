/** From a design as given to a study that can run anywhere. */
import { snapshotOf, type FitSnapshot } from '@main/engine/models/model'
import { checkStudy } from '@main/engine/study/check'
import { ENGINE_VERSION, MIN_ENGINE_VERSION } from '@main/engine/version'
import type { StudyPlan } from '@main/store/studies'
import type { StudyRun } from '@shared/runs/study/schema'
import { findingOf } from '@shared/results/verdict'
import type { SettingProblem } from '@shared/settings/labels'
import { studyDesignSchema, type StudyDesign } from '@shared/settings/study'
import { overlayModel } from '@shared/settings/study-work'
import { InputError } from '@shared/stock/messages'
import { isDeepStrictEqual } from 'node:util'
import { appVersion } from './app'
import type { Context } from './context'
import { studyName } from './run-names'

/** Writes in what a `fit` generator leaves to its run. The keys keep the schema's order, which orders the grid. */
function completed(design: StudyDesign, { fitted, choices }: FitSnapshot): StudyDesign {
  const generator = { ...design.generator, tau: design.generator.tau ?? fitted.tau }
  return studyDesignSchema.parse({ ...design, generator, model: overlayModel(choices, design.model) })
}

function withSource(design: StudyDesign, { store }: Context): Pick<StudyPlan, 'design' | 'basis' | 'source'> {
  if (design.generator.kind !== 'fit') return { design }
  const run = store().getRun(design.generator.run)
  if (run.kind !== 'fit' || !run.result.converged) {
    const problem: SettingProblem = {
      code: 'not-a-source',
      cause: `Run ${run.id} ${run.kind === 'fit' ? 'did not converge' : 'is not a fit'}, so there is nothing to simulate from.`,
      remedy: 'Give "run" the ID of a fit that converged.',
      onScreen: { remedy: 'Choose a fit that converged.' },
    }
    throw new InputError(problem)
  }
  const { stock } = run.data
  const basis = snapshotOf(run)
  return {
    design: completed(design, basis),
    basis,
    source: {
      stock: stock.name,
      run: run.name,
      mortalityIsKnown: stock.mortality !== null,
      ...(basis.choices.family === 'state-space' && { family: basis.choices.family }),
      ...findingOf(run),
    },
  }
}

/** Opens the store only for a `fit` generator. Throws an InputError for a design past a limit. */
export function planStudy(design: StudyDesign, name: string | undefined, context: Context): StudyPlan {
  const study = withSource(design, context)
  checkStudy(study)
  return {
    ...study,
    name: name ?? studyName(study.design, study.source),
    appVersion,
    engineVersion: ENGINE_VERSION,
  }
}

export function refuseOtherEngine(what: string, made: Pick<StudyPlan, 'engineVersion' | 'appVersion'>): void {
  if (made.engineVersion >= MIN_ENGINE_VERSION && made.engineVersion <= ENGINE_VERSION) return
  throw new InputError({
    code: 'engine-changed',
    cause: `${what} was made by engine version ${made.engineVersion} (Taufit ${made.appVersion}), and this is engine version ${ENGINE_VERSION}. Their numbers would not be the same.`,
    remedy: `Use Taufit ${made.appVersion}, or run the study again from the start.`,
  })
}

function changes(before: unknown, after: unknown, key: string): string[] {
  if (isDeepStrictEqual(before, after)) return []
  const isRecord = (value: unknown): value is Record<string, unknown> =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
  if (isRecord(before) && isRecord(after)) {
    const keys = Object.keys({ ...before, ...after })
    return keys.flatMap((inner) => changes(before[inner], after[inner], key ? `${key}.${inner}` : inner))
  }
  const [was, now] = [before, after].map((value) => (value === undefined ? 'not set' : JSON.stringify(value)))
  return [`"${key}" was ${was} and is now ${now}`]
}

export function refuseOtherDesign(study: StudyRun, given: StudyDesign, { store }: Context): void {
  const basis = store().studies.basis(study.id)
  const design = basis ? completed(given, basis) : given
  const found = changes(study.design, design, '')
  if (found.length === 0) return
  throw new InputError({
    code: 'design-changed',
    cause: `Study ${study.id} cannot be resumed with a changed design: ${found.join('; ')}.`,
    remedy: 'Resume it as it was, or start a new study.',
  })
}
