import { BIOLOGY_ROLES } from '@shared/stock/biology'
import type { Layout, Part, Role } from '@shared/stock/loading'

export const ROLE_LABELS: Record<Role, string> = {
  catch: 'Catch',
  survey: 'Survey',
  mortality: 'Mortality',
  covariates: 'Covariates',
  timing: 'Timing',
  'stock-weights': 'Stock weights',
  'catch-weights': 'Catch weights',
  maturity: 'Maturity',
  'f-before-spawning': 'F before spawning',
  'm-before-spawning': 'M before spawning',
  biology: 'Weights and maturity',
  configuration: 'SAM configuration',
  stock: 'Whole stock',
  ignore: 'Set aside',
}

export const TABLE_ROLES: Role[] = ['catch', 'survey', 'mortality', 'covariates', 'timing', ...BIOLOGY_ROLES]

export function rolesFor({ format, layout, role }: Part): Role[] {
  const byFormat: Partial<Record<Part['format'], Role[]>> = {
    asap: ['stock', 'biology'],
    'lowestoft-index': ['stock'],
    'sam-configuration': ['configuration'],
    'r-stock': ['stock', 'catch', 'survey', 'mortality', 'biology'],
    'r-surveys': ['survey'],
    'r-file': ['stock'],
    // It may not have been opened, so it could be anything.
    unknown: [...TABLE_ROLES, 'configuration', 'stock'],
  }
  const roles = byFormat[format] ?? (layout === 'long' ? [...TABLE_ROLES, 'biology' as const] : TABLE_ROLES)
  // A command may have given it a role that is not offered here.
  return [...new Set<Role>([...roles, role, 'ignore'])]
}

export const LAYOUT_LABELS: Record<Layout, string> = {
  long: 'One value a row',
  'years-down': 'Years down, ages across',
  'years-across': 'Ages down, years across',
  'one-row': 'One row for all years',
}

export const FORMAT_LABELS: Record<Part['format'], string> = {
  delimited: 'Text table',
  workbook: 'Workbook',
  lowestoft: 'Lowestoft',
  'lowestoft-tuning': 'Lowestoft tuning',
  'lowestoft-index': 'Lowestoft index',
  asap: 'ASAP3',
  'sam-configuration': 'SAM configuration',
  'r-stock': 'R object',
  'r-surveys': 'R object',
  'r-table': 'R object',
  'r-file': 'R file',
  unknown: '',
}

export function partTitle({ file, sheet, range, object }: Part): string {
  if (object !== undefined) return object
  if (sheet === undefined) return file.slice(file.lastIndexOf('/') + 1)
  return range === undefined ? sheet : `${sheet} · ${range}`
}
