/** The data sets that a calibration simulates at each τ. Fewer than the least could not put one in a tail of 2.5%. */
export const CALIBRATION_REPLICATES = { least: 39, usual: 399, most: 100_000 }
