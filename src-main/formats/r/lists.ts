/** The lists of a workspace are its subfolders: they may hold results, old copies or other stocks. */
import { isMarkedOld, isResultsFolder } from '@shared/stock/folder-files'
import type { LoadChoices } from '@shared/stock/loading'
import { choicesFor } from '../roles/assignment'
import { setAside, type Source } from '../source'
import type { Found } from './found'

interface Made {
  found: Found
  source: Source
}

/** The names on the way to it, without its own. */
const listsOf = ({ found }: Made): string[] => found.path.split(/\$|(?=\[\[)/).slice(0, found.depth)
const isWithin = (lists: string[], outer: string[]): boolean => outer.every((name, at) => lists[at] === name)
const isOffside = (name: string): boolean =>
  isMarkedOld(name) || isResultsFolder(name) || /^fits?\b/.test(name)

/** Sets aside the loose tables that lie with another catch than the one that leads, or among results. */
export function setAsideOtherLists(made: Made[], choices: LoadChoices): Source[] {
  const chosenRole = ({ source }: Made): string | undefined => choicesFor(choices, source.part.id).role
  const tables = made.filter(({ found }) => found.kind === 'table')
  const catches = tables.filter((one) => (chosenRole(one) ?? one.source.proposal?.role) === 'catch')
  const chosen = catches.filter(chosenRole)
  const current = catches.filter((one) => !listsOf(one).some(isOffside))
  const open = current.length > 0 ? current : catches
  const isBelow = (one: Made): boolean =>
    open.some((other) => other.found.depth < one.found.depth && isWithin(listsOf(one), listsOf(other)))
  const leads = chosen.length > 0 ? chosen : open.filter((one) => !isBelow(one))
  const homes = leads.map(listsOf)
  const isHome = (lists: string[]): boolean => homes.some((home) => isWithin(home, lists))
  const others = catches.map(listsOf).filter((lists) => !isHome(lists))
  const isApart = (lists: string[]): boolean =>
    others.some((other) => isWithin(lists, other)) ||
    lists.some((name, at) => isOffside(name) && !isHome(lists.slice(0, at + 1)))
  return made.map((one) =>
    leads.length > 0 && one.found.kind === 'table' && !chosenRole(one) && isApart(listsOf(one))
      ? {
          ...one.source,
          proposal: setAside(`It is in another list than ${leads[0].found.path}, which is used.`),
          biology: null,
        }
      : one.source,
  )
}
