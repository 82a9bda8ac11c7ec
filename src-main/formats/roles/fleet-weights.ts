/** Pairs each fleet's weights with its catch, by their names: "cw_A" goes with "cn_A". */
import { tagOf } from '../folders/name-families'
import { exclude, inRole, type RoleAssignment } from './assignment'
import { catchOf } from './compare'

/** What each fleet has its own table of. */
export const BY_FLEET = ['catch-weights', 'f-before-spawning'] as const

const tagIn = ({ source }: RoleAssignment): string => tagOf(source.part)

/** `fleets` are summed, or their total is used. `unused` are the other tables that could have been the catch. */
export function pairFleetWeights(
  all: RoleAssignment[],
  fleets: RoleAssignment[],
  unused: RoleAssignment[],
): void {
  const ownTags = inRole(all, 'catch').map(tagIn)
  const fleetTags = fleets.map(tagIn)
  for (const role of BY_FLEET) {
    const found = inRole(all, role)
    const tables = found.some(({ isChosen }) => isChosen) ? found.filter(({ isChosen }) => isChosen) : found
    const ofFleets = tables.filter((part) => fleetTags.includes(tagIn(part)))
    const ofUnused = tables.filter(
      (part) =>
        !part.isChosen &&
        tagIn(part) !== '' &&
        ![...ownTags, ...fleetTags].includes(tagIn(part)) &&
        unused.map(tagIn).includes(tagIn(part)),
    )
    const general = tables.filter((part) => !ofFleets.includes(part) && !ofUnused.includes(part))
    const isOfAll = (part: RoleAssignment): boolean =>
      tagIn(part) === '' || ownTags.includes(tagIn(part)) || /all|tot|sum/.test(tagIn(part))
    if (ofUnused.length < tables.length)
      for (const part of ofUnused) exclude(part, 'It goes with a catch that is not used.')
    if (general.some(isOfAll)) {
      for (const part of ofFleets.filter(({ isChosen }) => !isChosen))
        exclude(part, 'It is for one fleet, and there is a table for all.')
    } else if (ofFleets.length > 1 || (ofFleets.length === 1 && tagIn(ofFleets[0]) !== '')) {
      for (const part of ofFleets) {
        const own = fleets[fleetTags.indexOf(tagIn(part))]
        const catches = catchOf(own)
        part.fleet = catches && { catches, count: fleets.length }
      }
    }
  }
}
