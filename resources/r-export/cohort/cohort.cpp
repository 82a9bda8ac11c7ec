// The joint density of Taufit's cohort model. TMB integrates out u and w by the Laplace approximation.
#include <TMB.hpp>

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_IVECTOR(first);  // per cohort: first catch year, from 0
  DATA_IVECTOR(last);   // per cohort: last catch year
  DATA_MATRIX(C);       // cohort x year
  DATA_MATRIX(m);       // cohort x year, known mortality
  DATA_MATRIX(X);       // year x covariate
  DATA_IVECTOR(oCohort);
  DATA_IVECTOR(oYear);
  DATA_IVECTOR(oQ);
  DATA_IVECTOR(oSigma);
  DATA_IVECTOR(oGroup);  // survey-year of each observation
  DATA_VECTOR(oTiming);
  DATA_VECTOR(logI);
  DATA_IVECTOR(groupSurvey);
  DATA_SCALAR(kappa);
  DATA_INTEGER(backward);

  PARAMETER(M);
  PARAMETER_VECTOR(beta);
  PARAMETER(tau);
  PARAMETER(rho);
  PARAMETER_VECTOR(logSigma);
  PARAMETER_VECTOR(omega);
  PARAMETER_VECTOR(logQ);
  PARAMETER_VECTOR(logSize);
  PARAMETER_VECTOR(u);  // eps = tau * u
  PARAMETER_VECTOR(w);  // survey-year effect = omega * w

  const int years = u.size();
  Type nll = -dnorm(u(0), Type(0), Type(1), true);
  for (int t = 1; t < years; t++)
    nll -= dnorm(u(t), rho * u(t - 1), sqrt(1 - rho * rho), true);
  nll -= dnorm(w, Type(0), Type(1), true).sum();
  vector<Type> eps = tau * u;
  vector<Type> shift = M + eps;
  if (beta.size() > 0) shift += X * beta;

  matrix<Type> logN(first.size(), years + 1);
  logN.setZero();
  for (int j = 0; j < first.size(); j++) {
    Type N = exp(logSize(j));
    if (backward) {
      logN(j, last(j) + 1) = logSize(j);
      for (int t = last(j); t >= first(j); t--) {
        Type z = m(j, t) + shift(t);
        N = N * exp(z) + C(j, t) * exp(kappa * z);
        logN(j, t) = log(N);
      }
    } else {
      logN(j, first(j)) = logSize(j);
      for (int t = first(j); t <= last(j); t++) {
        Type z = m(j, t) + shift(t);
        N = N * exp(-z) - C(j, t) * exp(-(1 - kappa) * z);
        logN(j, t + 1) = log(N);
      }
    }
  }

  for (int i = 0; i < logI.size(); i++) {
    const int j = oCohort(i), t = oYear(i);
    Type mean = logQ(oQ(i)) + (1 - oTiming(i)) * logN(j, t);
    if (asDouble(oTiming(i)) > 0) mean += oTiming(i) * logN(j, t + 1);
    if (w.size() > 0) mean += omega(groupSurvey(oGroup(i))) * w(oGroup(i));
    nll -= dnorm(logI(i), mean, exp(logSigma(oSigma(i))), true);
  }
  REPORT(eps);
  REPORT(logN);
  return nll;
}
