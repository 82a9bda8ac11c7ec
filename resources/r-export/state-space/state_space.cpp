// The negative joint log-likelihood of Taufit's state-space model. model.R lays out its data.
// Matrices are by year and age. Positions count from 0, and -1 means none.
#include <TMB.hpp>

enum Measure { CATCH, ONE_AGE, AGE_AND_OLDER, SSB, FISHABLE_BIOMASS, TOTAL_BIOMASS };
enum Errors { INDEPENDENT, AR, UNSTRUCTURED };
enum FCorrelation { NONE, EQUAL, AR1 };
enum Recruitment { RANDOM_WALK, RICKER, BEVERTON_HOLT, MEAN };

template <class Type>
Type pick(const vector<Type> &values, int position) {
  return position < 0 ? Type(0) : values(position);
}

template <class Type>
Type wholePower(Type x, int exponent) {
  return exponent == 0 ? Type(1) : x * wholePower(x, exponent - 1);
}

// Minus the log density of N(0, covariance), by Cholesky's method. Only the lower triangle is read.
template <class Type>
Type normalCost(vector<Type> x, matrix<Type> covariance) {
  Type cost = 0;
  for (int i = 0; i < x.size(); i++) {
    for (int j = 0; j <= i; j++) {
      for (int k = 0; k < j; k++) covariance(i, j) -= covariance(i, k) * covariance(j, k);
      covariance(i, j) = j < i ? covariance(i, j) / covariance(j, j) : sqrt(covariance(i, i));
      if (j < i) x(i) -= covariance(i, j) * x(j);
    }
    x(i) /= covariance(i, i);
    cost += log(covariance(i, i)) - dnorm(x(i), Type(0), Type(1), true);
  }
  return cost;
}

// Entry (i, j), j <= i, of LL', where L has a unit diagonal and, row by row from `first`, these terms below it.
template <class Type>
Type crossProduct(const vector<Type> &terms, int first, int i, int j) {
  int rowI = first + i * (i - 1) / 2, rowJ = first + j * (j - 1) / 2;
  Type sum = i == j ? Type(1) : terms(rowI + j);
  for (int k = 0; k < j; k++) sum += terms(rowI + k) * terms(rowJ + k);
  return sum;
}

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_MATRIX(m); DATA_MATRIX(stockWeight); DATA_MATRIX(catchWeight); DATA_MATRIX(maturity);
  DATA_MATRIX(fBeforeSpawning); DATA_MATRIX(mBeforeSpawning);
  DATA_MATRIX(X);                                    // covariates, by year
  DATA_IVECTOR(fOfAge); DATA_IVECTOR(sdOfF); DATA_INTEGER(fCorrelation); DATA_IVECTOR(inMeanF);
  DATA_IVECTOR(sdOfN); DATA_INTEGER(plusGroup);
  DATA_INTEGER(recruitment); DATA_INTEGER(recruitAge); DATA_IVECTOR(periodOfYear);
  DATA_IVECTOR(varies); DATA_IVECTOR(uOfAge); DATA_SCALAR(meanM); DATA_INTEGER(additive); DATA_SCALAR(mPriorSd);
  DATA_IVECTOR(unseenAge); DATA_VECTOR(unseenLogN); DATA_SCALAR(unseenSd);
  DATA_IVECTOR(vBefore);                             // the state that each drift steps from
  // By fleet.
  DATA_IVECTOR(errors); DATA_IVECTOR(omegaOf); DATA_IVECTOR(etaOf); DATA_IVECTOR(firstTerm);
  DATA_IMATRIX(distanceOf);                          // and by age
  // By observation, in the order of fleet, year and age. A block is one fleet's year.
  DATA_VECTOR(logValue); DATA_VECTOR(oTiming); DATA_IVECTOR(blockStart);
  DATA_IVECTOR(oFleet); DATA_IVECTOR(oYear); DATA_IVECTOR(oAge); DATA_IVECTOR(oMeasure);
  DATA_IVECTOR(oQ); DATA_IVECTOR(oPower); DATA_IVECTOR(oSigma); DATA_IVECTOR(oScale); DATA_IVECTOR(oV);
  DATA_IVECTOR(oRank);                               // of its age, among those that its fleet sees

  // A parameter that the model lacks has length 0, so its sum is 0.
  PARAMETER_VECTOR(tau); PARAMETER_VECTOR(rho); PARAMETER_VECTOR(rhoAge); PARAMETER_VECTOR(beta);
  PARAMETER_VECTOR(logMLevel); PARAMETER_VECTOR(sdF); PARAMETER_VECTOR(rhoF); PARAMETER_VECTOR(sdN);
  PARAMETER_VECTOR(logRecruitSlope); PARAMETER_VECTOR(logRecruitCrowding); PARAMETER_VECTOR(logMeanRecruits);
  PARAMETER_VECTOR(logQ); PARAMETER_VECTOR(logPower); PARAMETER_VECTOR(logCatchScale);
  PARAMETER_VECTOR(logSigma); PARAMETER_VECTOR(omega); PARAMETER_VECTOR(eta);
  PARAMETER_VECTOR(logDistance); PARAMETER_VECTOR(correlationTerm);
  PARAMETER_MATRIX(logN); PARAMETER_MATRIX(logF); PARAMETER_MATRIX(u); PARAMETER_VECTOR(v);

  int years = m.rows(), ages = m.cols(), oldest = ages - 1;
  Type cost = 0, level = exp(logMLevel.sum());
  if (mPriorSd > 0) cost -= dnorm(logMLevel.sum(), Type(0), mPriorSd, true);

  matrix<Type> F(years, ages), M(years, ages), Z(years, ages);
  vector<Type> ssb(years), meanF(years), meanMortality(years), recruits(years);
  for (int t = 0; t < years; t++) {
    Type effects = 0;
    for (int k = 0; k < beta.size(); k++) effects += beta(k) * X(t, k);
    ssb(t) = meanF(t) = meanMortality(t) = 0;
    recruits(t) = exp(logN(t, 0));
    for (int a = 0; a < ages; a++) {
      F(t, a) = fOfAge(a) < 0 ? Type(0) : exp(logF(t, fOfAge(a)));
      M(t, a) = level * m(t, a);
      if (varies(a)) {
        Type change = effects + (uOfAge(a) < 0 ? Type(0) : tau.sum() * u(t, uOfAge(a)));
        M(t, a) = additive ? M(t, a) + change : M(t, a) * exp(change / (level * meanM));
        meanMortality(t) += M(t, a) / Type(varies.sum());
      }
      Z(t, a) = F(t, a) + M(t, a);
      ssb(t) += stockWeight(t, a) * maturity(t, a) *
                exp(logN(t, a) - fBeforeSpawning(t, a) * F(t, a) - mBeforeSpawning(t, a) * M(t, a));
      if (inMeanF(a)) meanF(t) += F(t, a) / Type(inMeanF.sum());
    }
  }

  // The deviations of mortality are a stationary AR(1) over years, and over ages.
  for (int t = 0; t < years && u.cols() > 0; t++) {
    vector<Type> innovation(u.cols());
    matrix<Type> covariance(u.cols(), u.cols());
    for (int i = 0; i < u.cols(); i++) {
      innovation(i) = t == 0 ? u(t, i) : u(t, i) - rho.sum() * u(t - 1, i);
      for (int j = 0; j <= i; j++)
        covariance(i, j) = wholePower(rhoAge.sum(), i - j) * (t == 0 ? Type(1) : 1 - rho.sum() * rho.sum());
    }
    cost += normalCost(innovation, covariance);
  }
  for (int i = 0; i < v.size(); i++) cost -= dnorm(v(i), pick(v, vBefore(i)), Type(1), true);

  // The first year's numbers and F have flat priors, except for a cohort that is never seen.
  for (int i = 0; i < unseenAge.size(); i++) cost -= dnorm(logN(0, unseenAge(i)), unseenLogN(i), unseenSd, true);
  for (int t = 1; t < years; t++) {
    vector<Type> step(logF.cols());
    matrix<Type> covariance(logF.cols(), logF.cols());
    for (int i = 0; i < logF.cols(); i++) {
      step(i) = logF(t, i) - logF(t - 1, i);
      for (int j = 0; j <= i; j++) {
        int apart = fCorrelation == AR1 ? i - j : i > j;
        covariance(i, j) = sdF(sdOfF(i)) * sdF(sdOfF(j)) * wholePower(rhoF.sum(), apart);
      }
    }
    cost += normalCost(step, covariance);

    Type expected = recruitment == MEAN ? logMeanRecruits(periodOfYear(t)) : logN(t - 1, 0);
    if (recruitment == RICKER || recruitment == BEVERTON_HOLT) {
      Type spawners = ssb(std::max(t - recruitAge, 0)), crowding = exp(logRecruitCrowding.sum()) * spawners;
      expected = logRecruitSlope.sum() + log(spawners) - (recruitment == RICKER ? crowding : log(1 + crowding));
    }
    for (int a = 0; a < ages; a++) {
      if (a > 0) expected = logN(t - 1, a - 1) - Z(t - 1, a - 1);
      if (a == oldest && plusGroup) expected = log(exp(expected) + exp(logN(t - 1, a) - Z(t - 1, a)));
      cost -= dnorm(logN(t, a), expected, sdN(sdOfN(a)), true);
    }
  }

  vector<Type> logFitted(logValue.size());
  for (int o = 0; o < logValue.size(); o++) {
    int t = oYear(o), a = oAge(o), measure = oMeasure(o);
    Type logAbundance;
    if (measure == CATCH) {
      logAbundance = logN(t, a) + log(F(t, a) * (1 - exp(-Z(t, a))) / Z(t, a)) - pick(logCatchScale, oScale(o));
    } else if (measure == ONE_AGE) {
      logAbundance = logN(t, a) - oTiming(o) * Z(t, a);
    } else if (measure == SSB) {
      logAbundance = log(ssb(t));
    } else {
      Type total = 0, totalF = 0;
      for (int b = a; b < ages; b++) {
        totalF += F(t, b);
        if (measure == FISHABLE_BIOMASS) total += F(t, b) * catchWeight(t, b) * exp(logN(t, b) - Z(t, b) / 2);
        else total += (measure == TOTAL_BIOMASS ? stockWeight(t, b) : Type(1)) * exp(logN(t, b) - oTiming(o) * Z(t, b));
      }
      logAbundance = log(measure == FISHABLE_BIOMASS ? total / totalF : total);
    }
    logFitted(o) = pick(logQ, oQ(o)) + exp(pick(logPower, oPower(o))) * logAbundance +
                   pick(eta, etaOf(oFleet(o))) * pick(v, oV(o));
  }

  for (int block = 0; block + 1 < blockStart.size(); block++) {
    int first = blockStart(block), size = blockStart(block + 1) - first, fleet = oFleet(first);
    Type yearEffect = pick(omega, omegaOf(fleet));
    vector<Type> residual(size);
    matrix<Type> covariance(size, size);
    for (int i = 0; i < size; i++) {
      residual(i) = logValue(first + i) - logFitted(first + i);
      for (int j = 0; j <= i; j++) {
        Type correlation = i == j;
        if (j < i && errors(fleet) == AR) {
          Type distance = 0;
          for (int a = oAge(first + j); a < oAge(first + i); a++)
            if (distanceOf(fleet, a) >= 0) distance += exp(logDistance(distanceOf(fleet, a)));
          correlation = exp(-M_LN2 * distance);
        } else if (j < i && errors(fleet) == UNSTRUCTURED) {
          int row = oRank(first + i), column = oRank(first + j), from = firstTerm(fleet);
          correlation = crossProduct(correlationTerm, from, row, column) /
                        sqrt(crossProduct(correlationTerm, from, row, row) * crossProduct(correlationTerm, from, column, column));
        }
        covariance(i, j) = exp(logSigma(oSigma(first + i)) + logSigma(oSigma(first + j))) * correlation + yearEffect * yearEffect;
      }
    }
    cost += normalCost(residual, covariance);
  }

  REPORT(ssb); REPORT(meanF); REPORT(recruits); REPORT(meanMortality); REPORT(F); REPORT(M); REPORT(logFitted);
  ADREPORT(ssb); ADREPORT(meanF); ADREPORT(recruits); ADREPORT(meanMortality);
  return cost;
}
