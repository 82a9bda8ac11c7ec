/** The methods that use values alone. */
import type { MethodDefinition, Search } from '../method'
import { CompassSearch, CoordinateSearch, LockstepCompassSearch } from './compass'
import { allElements, type Structure } from './curvature-plan'
import type { Setup } from './generating-set'
import { ModelGss } from './model-gss'
import { NelderMead } from './nelder-mead'
import { setUp, sparseStructure, type Defaults, type DirectOptions } from './options'
import { PairedGss } from './paired-gss'
import { PatternSearch } from './pattern-search'
import { RosenbrockSearch } from './rosenbrock'
import { CautiousGss, EagerGss } from './triplet-gss'

export { detectCovariation } from './covariation'
export type { DirectOptions }

type Definition = MethodDefinition<DirectOptions>
type CurvatureSearch = new (setup: Setup, structure: Structure) => Search

const PAPER_I: Defaults = { share: 1, stepTolerance: 1e-12 }
/** Paper II states no first steps, but these give its counts. */
const PAPERS_II_AND_IV: Defaults = { share: 0.05, stepTolerance: 1e-7 }
/** The first simplex is SciPy's. */
const SIMPLEX: Defaults = { share: 0.05, stepFromZero: 0.00025, stepTolerance: 1e-8 }

function method(
  id: string,
  name: string,
  defaults: Defaults,
  create: (setup: Setup, ...given: Parameters<Definition['create']>) => Search,
): Definition {
  return {
    id,
    name,
    family: defaults === SIMPLEX ? 'simplex' : 'generating-set',
    uses: 'values',
    create: (objective, options) => create(setUp(objective, options, defaults), objective, options),
  }
}

function dense(id: string, name: string, Method: CurvatureSearch): Definition {
  return method(
    id,
    name,
    PAPER_I,
    (setup) => new Method(setup, { elements: allElements(setup.start.length) }),
  )
}

function sparse(id: string, name: string, Method: CurvatureSearch, surplus = 1): Definition {
  return method(
    id,
    name,
    PAPERS_II_AND_IV,
    (setup, objective, options) =>
      new Method(setup, { ...sparseStructure(objective, options, setup), surplus }),
  )
}

export const DIRECT_METHODS: Definition[] = [
  method('coordinate', 'Coordinate search', PAPER_I, (setup) => new CoordinateSearch(setup)),
  method('compass', 'Compass search', PAPER_I, (setup, _objective, { lockstep }) =>
    lockstep ? new LockstepCompassSearch(setup) : new CompassSearch(setup),
  ),
  method('pattern-search', 'Pattern search', PAPER_I, (setup) => new PatternSearch(setup)),
  method('rosenbrock-rotation', "Rosenbrock's method", PAPER_I, (setup) => new RosenbrockSearch(setup)),
  dense('gss-curvature', 'Curvature GSS', ModelGss),
  dense('gss-curvature-published', 'Curvature GSS, as published', CautiousGss),
  // Papers II and IV differ only in what the improved search replaces, so it serves for both.
  sparse('gss-sparse', 'Sparse GSS', ModelGss),
  sparse('gss-sparse-published', 'Sparse GSS, as published', EagerGss),
  sparse('gss-separable', 'Separable GSS', ModelGss),
  sparse('gss-separable-published', 'Separable GSS, as published', PairedGss),
  sparse('gss-separable-least-squares', 'Separable GSS, least squares', PairedGss, 1.5),
  method('nelder-mead', 'Nelder-Mead', SIMPLEX, (setup) => new NelderMead(setup)),
]
