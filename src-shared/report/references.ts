import { paragraph } from '../views/nodes'
import type { Chapter } from './document'

const THESIS = 'On Curvature and Separability in Unconstrained Optimisation'
const inThesis = (paper: string): string =>
  `Paper ${paper} in Frimannslund, L., ${THESIS}. PhD thesis, Department of Informatics, University of Bergen.`

const SOURCES = {
  'correlated-errors':
    'Berg, C. W. and Nielsen, A. (2016). Accounting for correlated observations in an age-based state-space stock assessment model. ICES Journal of Marine Science 73(7), 1788–1797.',
  thesis: `Frimannslund, L. (2006). ${THESIS}. PhD thesis, Department of Informatics, University of Bergen.`,
  model: `Frimannslund, L. and Skaug, H. J. (2006). Nested optimisation; application to estimation of variation in annual mortality in fish populations. ${inThesis('III')}`,
  curvature: `Frimannslund, L. and Steihaug, T. (2006). A generating set search method using curvature information. ${inThesis('I')}`,
  gradients:
    'Jadotte, J. T. (1980). Conjugate Gradient versus Sparsity Exploiting Quasi Newton Algorithms in Unconstrained Minimization. MSc thesis, Department of Mathematics, Concordia University, Montreal.',
  'state-space':
    'Nielsen, A. and Berg, C. W. (2014). Estimation of time-varying selectivity in stock assessments using state-space models. Fisheries Research 158, 96–101.',
  notes:
    'O’Leary, D. P. (2008). Optimization. Lecture notes for Unit III of Scientific Computing with Case Studies, SIAM Press, 2009.',
}
export type Citation = keyof typeof SOURCES

export function referencesChapter(cited: Citation[]): Chapter {
  const children = Object.entries(SOURCES)
    .filter(([key]) => cited.includes(key as Citation))
    .map(([, text]) => paragraph(text))
  return { id: 'references', title: 'References', children }
}
