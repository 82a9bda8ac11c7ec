/**
 * Raise this whenever a change would alter any number of a study, down to its last digit: the random draws, a
 * generator, the likelihood or a search. A study resumes, and its parts merge, under the version that began it,
 * so the old behaviour must stay within reach.
 */
export const ENGINE_VERSION = 7

/** The oldest version whose numbers this one can repeat. */
export const MIN_ENGINE_VERSION = 5

/** The first version to look for further peaks among the year effects. */
export const YEAR_EFFECT_PEAKS_VERSION = 6

/** The first version whose searches take short cuts to the same peaks. */
export const SHORT_CUTS_VERSION = 7
