/** Sizes past which input is refused at once. Each is far above any real assessment. */
export const LIMITS = {
  fileBytes: 20 * 2 ** 20,
  unpackedWorkbookBytes: 100 * 2 ** 20,
  files: 500,
  years: 1000,
  ages: 200,
  surveys: 100,
  covariates: 20,
} as const
