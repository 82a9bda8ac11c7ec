/** Sizes past which input is refused at once. Each is far above any real assessment. */
export const LIMITS = {
  fileBytes: 20 * 2 ** 20,
  totalBytes: 200 * 2 ** 20,
  unpackedWorkbookBytes: 100 * 2 ** 20,
  /** Rows times columns, summed over a workbook's sheets. */
  workbookCells: 5_000_000,
  /** Of an R file, or of all the zip archives together. */
  unpackedBytes: 100 * 2 ** 20,
  /** Of all the R files that are opened for one stock. */
  unpackedRBytes: 500 * 2 ** 20,
  archiveNesting: 3,
  rNesting: 1000,
  rObjects: 2_000_000,
  /** In the tables that are read. */
  rValues: 10_000_000,
  /** Those that a stock uses. */
  files: 500,
  /** Those in the folders that are searched for it, and the entries of all its archives. */
  folderFiles: 20_000,
  tablesInFile: 500,
  lines: 1_000_000,
  years: 1000,
  ages: 200,
  surveys: 100,
  covariates: 20,
} as const

/** Room for 5,000 ordinary fits. A project file is sent whole, so it may be no larger than the files of one call. */
export const PROJECT_LIMITS = {
  bytes: LIMITS.totalBytes,
  unpackedBytes: 1000 * 2 ** 20,
  entries: 50_000,
} as const
