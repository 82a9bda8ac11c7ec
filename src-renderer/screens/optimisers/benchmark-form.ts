import type { CallInput } from '@shared/api'
import type { BenchmarkRun } from '@shared/runs/benchmark/schema'
import { benchmarkSettingsSchema, type LikelihoodSettings } from '@shared/settings/benchmark'
import { fitSettingsSchema } from '@shared/settings/fit'
import { reactive } from 'vue'
import { api } from '../../client'
import { JobForm } from '../../composables/job-form'
import { openingModel } from '../fit/families'

const STOCK = 'stock:'

export const stockChoice = (id: number): string => `${STOCK}${id}`

/** The settings of a comparison of optimisers, and the progress of the one that is running. */
export class BenchmarkForm extends JobForm {
  /** Ids of test problems or sets, split by commas, or a `stockChoice`. */
  problem = 'rosenbrock'
  n: number | null = null
  noise = false
  innerTolerance: number | null = null
  /** The model of a loaded run. Without it, a stock's is the one on its Fit tab. */
  loadedFit: Omit<LikelihoodSettings, 'innerTolerance'> | null = null
  settings = benchmarkSettingsSchema.parse({
    methods: ['gss-curvature', 'nelder-mead', 'bfgs', 'truncated-newton'],
  })
  /** Whether it has been changed or loaded, so that a stored run's settings must not replace it. */
  isInUse = false

  get stockId(): number | null {
    return this.problem.startsWith(STOCK) ? Number(this.problem.slice(STOCK.length)) : null
  }

  choose(problem: string): void {
    this.problem = problem
    this.n = this.loadedFit = null
  }

  load({ source, settings, stockId }: BenchmarkRun): void {
    this.isInUse = true
    this.settings = { ...settings }
    if ('problems' in source) {
      this.choose(source.problems.join())
      this.n = source.n ?? null
      this.noise = source.noise
    } else if (stockId !== null) {
      this.choose(stockChoice(stockId))
      this.loadedFit = { model: source.model, inner: source.inner }
      this.innerTolerance = source.innerTolerance
    }
  }

  /** The model that a stock's likelihood is taken from. Without a draft, it is the one that the Fit tab opens with. */
  async fit(): Promise<BenchmarkForm['loadedFit'] | undefined> {
    const { stockId } = this
    if (stockId === null) return undefined
    const settings = this.loadedFit ?? (await api.call('fits.draft', { stockId }))?.settings
    if (settings) return settings
    const { stock } = await api.call('stocks.get', { id: stockId })
    return fitSettingsSchema.parse({ model: openingModel(stock) })
  }

  async target(): Promise<CallInput<'races.start'>['on']> {
    const { stockId, innerTolerance } = this
    if (stockId === null)
      return { problems: this.problem.split(','), n: this.n ?? undefined, noise: this.noise }
    const fit = await this.fit()
    return { stockId, model: fit?.model, inner: fit?.inner, innerTolerance }
  }

  async start(): Promise<void> {
    if (this.isBusy || this.settings.methods.length === 0) return
    this.isInUse = true
    await this.launch(async () =>
      api.call('races.start', { on: await this.target(), settings: this.settings }),
    )
  }

  async cancel(): Promise<void> {
    if (this.progress) await api.call('races.cancel', { job: this.progress.job })
  }
}

// It outlives its screen, so that a comparison goes on while the user looks at something else.
let form: BenchmarkForm | undefined

export function useBenchmarkForm(): BenchmarkForm {
  if (form) return form
  api.subscribe((event) => {
    if (event.type === 'race-progress') form?.setProgress(event.race)
  })
  return (form = reactive(new BenchmarkForm()))
}
