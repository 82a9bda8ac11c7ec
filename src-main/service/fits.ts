import { withOwnHash } from '@main/store/fits'
import type { StockVersion } from '@shared/results/runs'
import type { ModelChoices } from '@shared/settings/model'
import { InputError } from '@shared/stock/messages'
import { isDeepStrictEqual } from 'node:util'
import { analyse, assume, cancelAnalysis, find, requireDraft } from './analyses'
import { appVersion } from './app'
import type { Handlers } from './context'
import { exportMortality } from './mortality-export'
import { fitName } from './run-names'
import { whileWaiting } from './waits'

const FITTING = 'Fitting'

/** The stored count is by the cohort model's data rules. The state-space model has its own. */
export function requireIndices({ stock, observations }: StockVersion, { family }: ModelChoices = {}): void {
  if (observations > 0 || (family === 'state-space' && stock.surveys.length > 0)) return
  throw new InputError(
    stock.surveys.length === 0
      ? {
          code: 'no-survey',
          cause: `"${stock.name}" has no survey, and τ cannot be estimated from catches alone.`,
          remedy: 'Add a file of survey indices by age.',
        }
      : {
          code: 'no-indices',
          cause: `No survey index of "${stock.name}" is left after the data rules.`,
          remedy: 'Its notices say what was dropped and why.',
        },
  )
}

export const fitHandlers: Handlers<'fits'> = {
  'fits.refit': async ({ stockId, settings }, { store, fitJobs, analysisJobs }) => {
    fitJobs.cancel(stockId)
    const data = store().stocks.get(stockId)
    requireIndices(data, settings.model)
    // The same fit again would lose the link to the run that it was kept as.
    const draft = store().fits.draft(stockId)
    const isCurrent = draft?.data.version === data.version && draft.appVersion === appVersion
    if (isCurrent && isDeepStrictEqual(draft.settings, settings)) return draft

    analysisJobs.supersede(stockId)
    const result = await whileWaiting(FITTING, (controls) =>
      fitJobs.refit(stockId, { stock: data.stock, settings, profile: true }, controls),
    )
    if (!result) return null
    // An analysis may have been asked of the old draft while this fit ran.
    analysisJobs.supersede(stockId)
    // The stock may have been renamed or revised meanwhile, but this version of its data cannot have changed.
    const { name, version: latestVersion } = store().stocks.summary(stockId)
    const fit = {
      data: { ...data, latestVersion, stock: { ...data.stock, name } },
      settings,
      result,
      appVersion,
    }
    const saved = store().fits.saveDraft(fit)
    if (saved.keptAs === null)
      return { ...withOwnHash(fit), ...store().fits.draftAnalyses.get(stockId), ...saved }
    analysisJobs.share(stockId, saved.keptAs)
    return store().fits.draft(stockId)
  },

  'fits.cancel': ({ stockId }, { fitJobs }) => {
    fitJobs.cancel(stockId)
    return null
  },

  'fits.draft': ({ stockId }, { store }) => store().fits.draft(stockId),

  'fits.keep': ({ stockId, draftId, name }, context) => {
    const store = context.store()
    return store.write(() => {
      const draft = requireDraft(store, stockId, draftId)
      const id = draft.keptAs ?? store.fits.add(draft, { name: name ?? fitName(draft) })
      if (draft.keptAs === null) store.fits.markKept(stockId, id)
      else if (name !== undefined) store.runs.update({ id, name })
      context.analysisJobs.share(stockId, id)
      return store.fits.get(id)
    })
  },

  'fits.rivals': (input, context) => analyse('rivals', input, context),

  'fits.consequences': (input, context) => analyse('consequences', input, context),

  'fits.assume': ({ target, assumptions }, { store }) => assume(target, assumptions, store()),

  'fits.exportMortality': ({ target, ...request }, { store }) =>
    exportMortality(find(store(), target).fit, request),

  'fits.calibrate': (input, context) => analyse('calibration', input, context),

  'fits.check': (input, context) => analyse('checks', input, context),

  'fits.cancelAddition': ({ name, target }, context) => cancelAnalysis(name, target, context),

  'fits.rerun': async ({ id }, { store, fitJobs }) => {
    const { data, settings, result: earlier, assumptions } = store().getFit(id)
    const task = { stock: data.stock, settings, profile: earlier.profile !== undefined }
    const result = await whileWaiting(FITTING, (controls) => fitJobs.fit(task, controls))
    const fit = { data, settings, result, appVersion, assumptions }
    return store().fits.get(store().fits.add(fit, { name: `${fitName(fit)} (repeats run ${id})` }))
  },

  'fits.run': async ({ stockId, settings, profile }, { store, fitJobs }) => {
    const data = store().stocks.get(stockId)
    requireIndices(data, settings.model)
    const result = await whileWaiting(FITTING, (controls) =>
      fitJobs.fit({ stock: data.stock, settings, profile }, controls),
    )
    const fit = { data, settings, result, appVersion }
    return store().fits.get(store().fits.add(fit, { name: fitName(fit) }))
  },
}
