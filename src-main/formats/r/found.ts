/** What the objects of an R file can hold for a stock, before it is read from their sheets. */
import type { BiologyRole } from '@shared/stock/biology'
import type { Notice } from '@shared/stock/messages'
import type { SavedFit, Stock, Survey } from '@shared/stock/stock'
import type { Sheet } from '../sheet'
import type { HeldValue } from '../source'
import type { RTable } from './grids'

export interface RSurvey extends Pick<Survey, 'name' | 'timing' | 'leftOut'> {
  /** Without values, it only keeps a fleet's row in SAM's configuration. */
  table?: RTable
  isBiomass?: boolean
  plusAge?: number
}

export interface RStock extends Partial<Pick<Stock, 'name' | 'plusGroup' | 'meanFAges' | 'unsupported'>> {
  catch: RTable
  mortality?: RTable
  biology: Partial<Record<BiologyRole, RTable>>
  surveys: RSurvey[]
  notices: Notice[]
  configuration?: Sheet
  savedFit?: SavedFit
  held?: HeldValue[]
}

export type Holding =
  | { kind: 'fit' | 'stock'; stock: RStock }
  /** `survey` is one that stands alone, and `surveys` a list of them. */
  | { kind: 'surveys' | 'survey'; surveys: RSurvey[] }
  | { kind: 'configuration'; sheet: Sheet }
  | { kind: 'table'; sheet: Sheet }

export type Found = Holding & {
  /** As R would write it, such as `stocks$cod`. */
  path: string
  /** The last name in its path. */
  name: string
  /** How many lists it lies within. */
  depth: number
  /** As in "an FLStock". */
  noun: string
  sheets: Sheet[]
}
