/** The methods that use values alone. */
import type { MethodDefinition, Search } from '../method'
import { CompassSearch, CoordinateSearch, LockstepCompassSearch } from './compass'
import { allElements, type HessianStructure } from './curvature-plan'
import type { DirectSearchSetup } from './generating-set'
import { ModelGss } from './model-gss'
import { NelderMead } from './nelder-mead'
import { setUp, sparseStructure, type MethodDefaults, type DirectOptions } from './options'
import { PublishedSeparableGss } from './paired-gss'
import { PatternSearch } from './pattern-search'
import { RosenbrockSearch } from './rosenbrock'
import { PublishedDenseGss, PublishedSparseGss } from './triplet-gss'

export { detectCovariation } from './covariation'
export type { DirectOptions }

type DirectMethod = MethodDefinition<DirectOptions>
type CurvatureSearch = new (setup: DirectSearchSetup, structure: HessianStructure) => Search

const PAPER_I: MethodDefaults = { share: 1, stepTolerance: 1e-12 }
/** Paper II states no first steps, but these reproduce its evaluation counts. */
const PAPERS_II_AND_IV: MethodDefaults = { share: 0.05, stepTolerance: 1e-7 }
/** The starting simplex is built as SciPy builds it. */
const SIMPLEX: MethodDefaults = { share: 0.05, stepFromZero: 0.00025, stepTolerance: 1e-8 }

function method(
  id: string,
  name: string,
  defaults: MethodDefaults,
  create: (setup: DirectSearchSetup, ...given: Parameters<DirectMethod['create']>) => Search,
): DirectMethod {
  return {
    id,
    name,
    family: defaults === SIMPLEX ? 'simplex' : 'generating-set',
    uses: 'values',
    create: (objective, options) => create(setUp(objective, options, defaults), objective, options),
  }
}

function dense(id: string, name: string, Method: CurvatureSearch): DirectMethod {
  return method(
    id,
    name,
    PAPER_I,
    (setup) => new Method(setup, { elements: allElements(setup.start.length) }),
  )
}

function sparse(id: string, name: string, Method: CurvatureSearch, surplus = 1): DirectMethod {
  return method(
    id,
    name,
    PAPERS_II_AND_IV,
    (setup, objective, options) =>
      new Method(setup, { ...sparseStructure(objective, options, setup), surplus }),
  )
}

export const DIRECT_METHODS: DirectMethod[] = [
  method('coordinate', 'Coordinate search', PAPER_I, (setup) => new CoordinateSearch(setup)),
  method('compass', 'Compass search', PAPER_I, (setup, _objective, { lockstep }) =>
    lockstep ? new LockstepCompassSearch(setup) : new CompassSearch(setup),
  ),
  method('pattern-search', 'Pattern search', PAPER_I, (setup) => new PatternSearch(setup)),
  method('rosenbrock-rotation', "Rosenbrock's method", PAPER_I, (setup) => new RosenbrockSearch(setup)),
  dense('gss-curvature', 'Curvature GSS', ModelGss),
  dense('gss-curvature-published', 'Curvature GSS, as published', PublishedDenseGss),
  // Papers II and IV differ only in the parts that `ModelGss` replaces, so it serves for both.
  sparse('gss-sparse', 'Sparse GSS', ModelGss),
  sparse('gss-sparse-published', 'Sparse GSS, as published', PublishedSparseGss),
  sparse('gss-separable', 'Separable GSS', ModelGss),
  sparse('gss-separable-published', 'Separable GSS, as published', PublishedSeparableGss),
  sparse('gss-separable-least-squares', 'Separable GSS, least squares', PublishedSeparableGss, 1.5),
  method('nelder-mead', 'Nelder-Mead', SIMPLEX, (setup) => new NelderMead(setup)),
]
