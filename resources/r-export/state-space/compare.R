# Sets TMB's results beside Taufit's.
TOLERANCE <- c(logLik = 0.005, tau = 0.005, series = 0.005)

# The problem at Taufit's estimates. Its states only start TMB's own search for their mode.
at_taufit <- function(problem, taufit) {
  problem <- set_values(problem, taufit$estimates)
  named <- unlist(lapply(taufit$estimates, function(entry) problem$places$id[is_for(entry, problem$places)]))
  stopifnot(setequal(named, problem$parameters$id))
  by_year <- function(values) matrix(values, length(problem$years), byrow = TRUE)
  problem$states$logN[] <- log(by_year(taufit$numbers))
  problem$states$logF[] <- log(by_year(taufit$fishingMortality)[, match(seq_len(ncol(problem$states$logF)) - 1, problem$data$fOfAge)])
  if (length(problem$states$u)) problem$states$u[] <- taufit$epsilon / taufit$tau
  evaluate(problem)
}

# The log-likelihood, tau, and the largest relative difference from Taufit's yearly series.
headline <- function(problem, taufit) {
  theirs <- Filter(length, taufit$series)
  differences <- unlist(problem$series[names(theirs)]) / unlist(theirs) - 1
  c(logLik = problem$logLik, tau = sum(estimates_of(problem)[problem$parameters$parameter == "tau"]), series = max(abs(differences)))
}

agrees <- function(problem, taufit) {
  isTRUE(all(abs(headline(problem, taufit) - c(taufit$logLik, taufit$tau, 0)) < TOLERANCE))
}
