export const BOUNDS = {
  /** The least τ and ω: the paper's τmin. */
  tau: 0.001,
  omega: 0.001,
  sigma: 0.01,
  rho: 0.99,
  /** The least survivors, as a share of the cohort's total catch. */
  survivorShare: 1e-6,
} as const
