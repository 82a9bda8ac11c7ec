import type { PlanRun } from '@shared/runs/plan/schema'
import type { CohortChoices } from '@shared/settings/cohort'
import type { FamilyName } from '@shared/settings/parameters'
import {
  EFFORT_KEYS,
  PLAN_GENERATORS,
  planSettingsSchema,
  USUAL_EFFORTS,
  type PlanDesign,
} from '@shared/settings/plan'
import { reactive } from 'vue'
import { api } from '../../client'
import { JobForm } from '../../composables/job-form'
import {
  ADVANCED_FIELDS,
  designFields,
  mainFields,
  readFields,
  toTexts,
  type ParsedFields,
} from './plan-text'

type Kind = PlanDesign['generator']['kind']

const plain = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value)) as Value

/** The entries of a survey plan's form, for a stock or for a design, and the progress of the plan that is running. */
export class PlanForm extends JobForm {
  texts = toTexts(planSettingsSchema.parse({}))
  /** The survey that added ones copy. Blank leaves the choice to the planner. */
  survey = ''
  kind: Kind = 'fished'
  design = toTexts(PLAN_GENERATORS.fished.parse({ kind: 'fished' }))
  model: CohortChoices = {}
  /** Whether it has been typed in or loaded, so that a stored plan's settings must not replace it. */
  isInUse = false
  /** The entries for each kind of stock, kept so that switching back restores them. */
  setAside: Partial<Record<Kind, Pick<PlanForm, 'design' | 'model'>>> = {}

  /** Of the fit to plan from. */
  family: FamilyName = 'cohort'

  constructor(readonly stockId: number | null) {
    super()
  }

  get settings(): ParsedFields {
    return readFields([...mainFields(this.stockId), ...ADVANCED_FIELDS], this.texts)
  }

  get generator(): ParsedFields {
    return readFields(designFields(this.kind), this.design)
  }

  get isValid(): boolean {
    return Object.keys({ ...this.settings.errors, ...this.generator.errors }).length === 0
  }

  chooseKind(kind: Kind): void {
    this.setAside[this.kind] = { design: this.design, model: this.model }
    this.kind = kind
    this.design = this.setAside[kind]?.design ?? toTexts(PLAN_GENERATORS[kind].parse({ kind }))
    this.model = this.setAside[kind]?.model ?? (kind === 'paper' ? { preset: kind } : {})
  }

  /** Points and replicates that are the usual ones of the last family become those of this one. */
  useFamily(family: FamilyName, last = this.family): void {
    const [before, after] = [last, family].map((name) => toTexts(USUAL_EFFORTS[name]))
    for (const key of EFFORT_KEYS) if (this.texts[key] === before[key]) this.texts[key] = after[key]
    this.family = family
  }

  load({ settings, source, result }: PlanRun): void {
    this.isInUse = true
    this.texts = toTexts(settings)
    this.useFamily(this.family, result.model.family ?? 'cohort')
    this.survey = settings.survey ?? ''
    if (!('design' in source)) return
    this.chooseKind(source.design.generator.kind)
    this.design = toTexts(source.design.generator)
    this.model = source.design.model
  }

  /** `keepFit` gives the run to plan from; without it, the plan is from the design. */
  async start(keepFit?: () => Promise<number>): Promise<void> {
    if (!this.isValid || this.isBusy) return
    this.isInUse = true
    await this.launch(async () => {
      const settings = { ...this.settings.values, survey: this.survey || undefined }
      const design = { generator: { ...this.generator.values, kind: this.kind }, model: plain(this.model) }
      return api.call('plans.start', { from: keepFit ? await keepFit() : design, settings })
    })
  }

  async cancel(): Promise<void> {
    if (this.progress) await api.call('plans.cancel', { job: this.progress.job })
  }
}

// These outlive their screens, so that a plan goes on while the user looks at something else.
const forms = new Map<number | null, PlanForm>()

export function usePlanForm(stockId: number | null): PlanForm {
  if (forms.size === 0) {
    api.subscribe((event) => {
      if (event.type === 'plan-progress') usePlanForm(event.plan.stockId).setProgress(event.plan)
    })
  }
  const form = forms.get(stockId) ?? reactive(new PlanForm(stockId))
  forms.set(stockId, form)
  return form
}
