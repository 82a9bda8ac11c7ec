import type { Draft, FitTarget } from '@shared/api'
import type { Fit, PostFitAnalyses } from '@shared/runs/fit/schema'
import { verdictOf } from '@shared/results/verdict'
import type { Stage } from '@shared/results/wait'
import { fitSettingsSchema, type FitSettings } from '@shared/settings/fit'
import type { ModelChoices } from '@shared/settings/model'
import type { FamilyName } from '@shared/settings/parameters'
import { InputError, type Problem } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { promiseTimeout } from '@vueuse/core'
import { shallowReactive, watch } from 'vue'
import { api } from '../../client'
import { INVALID_ENTRIES } from '../../components/fields/invalid-fields'
import { problemsOf } from '../../composables/problems'
import { useStoredItems } from '../../stores/stored-items'
import { useToasts } from '../../stores/toasts'
import { FAMILIES, familyNameOf, openingModel } from './families'
import { lastModel, rememberModel } from './last-models'

/** A change is fitted at once, unless it follows another this closely, as a typed digit does. */
const PAUSE_MS = 200

/**
 * The state of a stock's Fit tab: the settings on screen, and the draft fit, which is refitted whenever they
 * change.
 */
export class LiveFit {
  /** Undefined until the stock has been opened. */
  settings?: FitSettings = undefined
  /** The newest version. */
  stock?: Stock = undefined
  draft: Draft | null = null
  /** `draft` matches `settings` and the newest data only in the `ready` state. */
  state: 'closed' | 'opening' | 'fitting' | 'ready' | 'cancelled' | 'failed' = 'closed'
  problems: Problem[] = []
  /** Of the fit under way, once it has taken a moment. */
  stage?: Stage = undefined
  /** A field on screen shows text that is not in `settings`. */
  hasInvalidEntry = false

  /** Rises with each request; the reply to an earlier one is ignored. */
  private request = 0
  private version = 0
  private changedAt = -Infinity
  private work = Promise.resolve()

  constructor(private readonly stockId: number) {}

  /** Whether the draft is the fit of what the screen shows. */
  get isCurrent(): boolean {
    return this.state === 'ready' && !this.hasInvalidEntry
  }

  /**
   * Names the draft on screen by its id, so that a call cannot act on a newer one that has replaced it in the
   * store.
   */
  get target(): Extract<FitTarget, { stockId: number }> {
    return { stockId: this.stockId, draftId: this.draft?.draftId }
  }

  /** Catches up with the store, and starts a fit if there is no draft of the newest data. */
  open(): Promise<void> {
    if (this.state !== 'opening' && this.isBehind()) {
      this.state = 'opening'
      this.begin((isLatest) => this.read(isLatest))
    }
    return this.state === 'opening' ? this.work : Promise.resolve()
  }

  change(settings: FitSettings): void {
    this.setSettings(settings)
    this.state = 'fitting'
    const inBurst = performance.now() - this.changedAt < PAUSE_MS
    this.changedAt = performance.now()
    this.begin(async (isLatest) => {
      if (inBurst) await promiseTimeout(PAUSE_MS)
      if (isLatest()) await this.fit(settings, isLatest)
    })
  }

  changeModel(model: ModelChoices): void {
    if (this.settings) this.change({ ...this.settings, model })
  }

  chooseFamily(family: FamilyName): void {
    const stock = useStoredItems().stock(this.stockId)
    if (stock && this.settings && familyNameOf(this.settings.model) !== family)
      this.changeModel(lastModel(stock, family) ?? FAMILIES[family].model)
  }

  /**
   * Refits with settings from elsewhere, such as a run. If they replace a draft that was never kept, returns its
   * settings, for undo.
   */
  async adopt(settings: FitSettings): Promise<FitSettings | undefined> {
    await this.open()
    const replaced = this.draft?.keptAs === null ? this.draft.settings : undefined
    if (JSON.stringify(settings) === JSON.stringify(this.settings)) return undefined
    this.change(settings)
    return replaced
  }

  /** Adds a finished calibration or checks to the draft, unless the fit that they belong to has been replaced. */
  append(fit: Fit, analyses: PostFitAnalyses): void {
    if (this.draft?.result === fit.result) this.draft = { ...this.draft, ...analyses }
  }

  retry(): void {
    if (this.settings) this.change(this.settings)
    else void this.open()
  }

  async cancel(): Promise<void> {
    this.request++
    this.state = 'cancelled'
    await api.call('fits.cancel', { stockId: this.stockId })
  }

  /** Waits for the fit under way, keeps it, and gives the run's id. */
  async keep(): Promise<number> {
    if (this.hasInvalidEntry) throw new InputError({ code: 'invalid-input', cause: INVALID_ENTRIES })
    if (!this.hasNewestData()) void this.open()
    while (this.state === 'fitting' || this.state === 'opening') await this.work
    const { draft, state } = this
    if (!draft || state !== 'ready') {
      throw new InputError({
        code: 'no-fit',
        cause: 'There is no finished fit to keep.',
        remedy: 'Fit the stock first.',
      })
    }
    const run = await api.call('fits.keep', this.target)
    if (draft.keptAs !== run.id) useToasts().show(`Kept as “${run.name}”.`)
    if (this.draft?.result === draft.result) this.draft = { ...this.draft, keptAs: run.id }
    await useStoredItems().refresh()
    return run.id
  }

  private setSettings(settings: FitSettings): void {
    const stock = useStoredItems().stock(this.stockId)
    const before = this.settings?.model
    if (stock && before && familyNameOf(before) !== familyNameOf(settings.model)) rememberModel(stock, before)
    this.settings = settings
  }

  private hasNewestData(): boolean {
    return useStoredItems().stock(this.stockId)?.version === this.version
  }

  private isBehind(): boolean {
    if (!this.hasNewestData()) return true
    const { draft, state } = this
    if (state !== 'ready' || !draft) return false
    const stored = useStoredItems().stock(this.stockId)?.draft
    const isCalibratedElsewhere = stored?.verdict.provisional === false && verdictOf(draft).provisional
    return stored?.draftId !== draft.draftId || stored.keptAs !== draft.keptAs || isCalibratedElsewhere
  }

  private begin(task: (isLatest: () => boolean) => Promise<void>): void {
    const request = ++this.request
    const isLatest = (): boolean => request === this.request
    this.problems = []
    this.stage = undefined
    this.work = task(isLatest).catch((error: unknown) => {
      if (!isLatest()) return
      this.problems = problemsOf(error)
      this.state = 'failed'
    })
  }

  private async read(isLatest: () => boolean): Promise<void> {
    const [data, draft] = await Promise.all([
      api.call('stocks.get', { id: this.stockId }),
      api.call('fits.draft', { stockId: this.stockId }),
    ])
    if (!isLatest()) return
    this.version = data.version
    this.stock = data.stock
    this.draft = draft
    if (draft?.data.version === data.version) this.show(draft)
    else
      this.change(
        this.settings ?? draft?.settings ?? fitSettingsSchema.parse({ model: openingModel(data.stock) }),
      )
  }

  private async fit(settings: FitSettings, isLatest: () => boolean): Promise<void> {
    const draft = await api.call('fits.refit', { stockId: this.stockId, settings }, (stage) => {
      if (isLatest()) this.stage = stage
    })
    // A fit that ended before its Cancel arrived has replaced the stored draft, so the screen must show it too.
    const cancelWasLate = this.state === 'cancelled' && this.settings === settings
    if (draft && (isLatest() || cancelWasLate)) this.show(draft)
    else if (isLatest()) this.state = 'cancelled'
    await useStoredItems().refresh()
  }

  private show(draft: Draft): void {
    this.draft = draft
    this.setSettings(draft.settings)
    this.state = 'ready'
  }
}

// These outlive their screens, so that a fit goes on while the user looks at something else.
const liveFits = new Map<number, LiveFit>()

export function useLiveFit(stockId: number): LiveFit {
  const fit = liveFits.get(stockId) ?? shallowReactive(new LiveFit(stockId))
  liveFits.set(stockId, fit)
  return fit
}

/** The stock's live fit, held up to date with the store while the calling screen shows it. */
export function useOpenFit(stockId: number): LiveFit {
  const storedItems = useStoredItems()
  const fit = useLiveFit(stockId)
  watch(
    () => storedItems.revision,
    () => fit.open(),
    { immediate: true },
  )
  return fit
}
