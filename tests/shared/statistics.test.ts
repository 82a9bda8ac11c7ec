import { normalQuantile, normalTail } from '@shared/statistics'
import { expect, test } from 'vitest'

// The expected values are those of R's pnorm and qnorm.
test.for([
  [0.5, 0.30853753872598694],
  [1.96, 0.024997895148220428],
  [10, 7.619853024160527e-24],
])('the normal tail beyond %f keeps its digits', ([z, tail]) => {
  expect(normalTail(z) / tail).toBeCloseTo(1, 12)
})

test.for([
  [1e-6, -4.753424308822899],
  [0.025, -1.9599639845400538],
  [0.6, 0.2533471031357998],
])('the normal quantile at %f', ([probability, z]) => {
  expect(normalQuantile(probability)).toBeCloseTo(z, 9)
})
