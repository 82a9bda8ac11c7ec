import type { LocalOptimum } from './maximise'
import { LaplaceObjective, TIGHT } from './objective'
import { bySlot, type LaplaceProblem } from './problem'

/** The Gaussian that the Laplace approximation puts at the mode. It holds until the likelihood's next search. */
export class ModeGaussian {
  /** How many variables are integrated out. */
  readonly size: number
  private readonly mode: Float64Array
  private readonly jointAtMode: number

  /** Null if there is no mode. */
  static at(likelihood: LaplaceProblem, { values }: LocalOptimum): ModeGaussian | null {
    const value = new LaplaceObjective(likelihood, 'newton', values).value(
      bySlot(likelihood.map, values),
      TIGHT,
    )
    return value === Infinity ? null : new ModeGaussian(likelihood)
  }

  private constructor(private readonly likelihood: LaplaceProblem) {
    this.size = likelihood.randomEffectCount + likelihood.map.integrated.filter(Boolean).length
    this.mode = likelihood.values.slice()
    this.jointAtMode = likelihood.kernel.evaluateJoint()
  }

  /** Turns `size` standard normals into a draw less the mode, by variable. */
  deviation(normals: number[]): Float64Array {
    const { kernel, seedGradient: input, seedStep: output } = this.likelihood
    input.set(normals)
    kernel.deviationFromMode(input.byteOffset, output.byteOffset)
    return output.slice()
  }

  /** The true density over the Gaussian's, each relative to the mode, at a draw and at its mirror image. */
  weights(normals: number[]): number[] {
    const { kernel, values } = this.likelihood
    const deviation = this.deviation(normals)
    const halfSquare = normals.reduce((sum, normal) => sum + (normal * normal) / 2, 0)
    return [1, -1].map((sign) => {
      for (let variable = 0; variable < values.length; variable++)
        values[variable] = this.mode[variable] + sign * deviation[variable]
      return Math.exp(this.jointAtMode - kernel.evaluateJoint() + halfSquare)
    })
  }
}
