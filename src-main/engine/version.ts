/**
 * Raise this whenever a change would alter any number of a study, down to its last digit: the random draws, a
 * generator, the likelihood or a search. A study resumes, and its parts merge, only under the version that began it.
 */
export const ENGINE_VERSION = 5
