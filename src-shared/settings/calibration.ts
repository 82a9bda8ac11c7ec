/** The data sets that a calibration simulates at each τ. Fewer than the least could not put one in a tail of 2.5%. */
export const CALIBRATION_REPLICATES = { min: 39, usual: 399, max: 100_000 }
