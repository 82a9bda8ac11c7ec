# Taufit's model in TMB: lays the data out, applies the settings and fits. It uses none of Taufit's results.

# Each table gets both an age and a cohort. Surveys get their names, and lose the indices that are left out.
read_tables <- function(folder, model) {
  read <- function(name) {
    table <- read.csv(file.path(folder, paste0(name, ".csv")))
    if (is.null(table$cohort)) table$cohort <- table$year - table$age else table$age <- table$year - table$cohort
    table
  }
  survey <- read("survey")
  survey$survey <- model$surveys[survey$survey]
  for (omission in model$leaveOut) {
    matches <- lapply(names(omission), function(key) survey[[key]] %in% omission[[key]])
    survey <- survey[!Reduce(`&`, matches), ]
  }
  list(catch = read("catch"), survey = survey, mortality = if (model$mortalityIsKnown) read("mortality"),
       covariates = if (length(model$covariates)) read.csv(file.path(folder, "covariates.csv")))
}

# The age whose q an index uses; NA where its survey has one q.
q_age <- function(model, survey, age) {
  if (model$catchability == "survey") return(rep(NA, length(age)))
  pmin(age, model$tieQFrom[match(survey, model$surveys)])
}

# The template's data, and a table with a row for each parameter.
lay_out <- function(tables, model) {
  survey <- tables$survey
  cohorts <- sort(unique(survey$cohort))
  surveys <- unique(survey$survey)
  years <- seq(min(tables$catch$year), max(tables$catch$year))
  by_cohort <- function(table, column) {
    cells <- cbind(match(table$cohort, cohorts), match(table$year, years))
    known <- !is.na(rowSums(cells))
    replace(matrix(0, length(cohorts), length(years)), cells[known, , drop = FALSE], table[[column]][known])
  }
  catch_year <- function(end) sapply(cohorts, function(j) end(tables$catch$year[tables$catch$cohort == j])) - years[1]
  from_zero <- function(key) match(key, unique(key)) - 1L
  number <- from_zero(survey$survey)
  age <- q_age(model, survey$survey, survey$age)
  q <- from_zero(paste(number, age))
  group <- from_zero(paste(number, survey$year))
  sigma <- if (model$sigma == "common") rep("all", nrow(survey)) else survey$survey
  data <- list(
    first = catch_year(min), last = catch_year(max), C = by_cohort(tables$catch, "catch"),
    m = by_cohort(tables$mortality, "m"),
    X = if (is.null(tables$covariates)) matrix(0, length(years), 0) else as.matrix(tables$covariates[-1]) + 0,
    oCohort = match(survey$cohort, cohorts) - 1L, oYear = survey$year - years[1], oQ = q,
    oSigma = from_zero(sigma), oGroup = group, oTiming = survey$timing, logI = log(survey$index),
    groupSurvey = number[!duplicated(group)], kappa = model$catchTiming,
    backward = as.integer(model$anchor == "survivors"))

  rows <- function(parameter, block, value, free = TRUE, lower = -Inf, upper = Inf, name = NA, at = NA) {
    if (length(name)) data.frame(parameter, block, name, at, value, free, lower, upper)
  }
  least_m <- if (model$mortalityIsKnown) min(tables$mortality$m) else 0
  has_omega <- model$yearEffects & seq_along(surveys) %in% (number[duplicated(group)] + 1)
  size <- starting_sizes(data)
  parameters <- rbind(
    rows("M", "M", if (model$estimateM && least_m == 0) 0.2 else 0, model$estimateM, -least_m),
    rows("beta", "beta", 0, name = model$covariates),
    rows("tau", "tau", 0.1, lower = 0.001),
    rows("rho", "rho", 0, model$ar1, -0.99, 0.99),
    rows("sigma", "logSigma", log(0.5), lower = log(0.01), name = unique(sigma)),
    rows("omega", "omega", 0.2 * has_omega, has_omega, 0.001, name = surveys),
    rows("q", "logQ", as.numeric(tapply(data$logI - log(size)[data$oCohort + 1], q, mean)),
         name = survey$survey[!duplicated(q)], at = age[!duplicated(q)]),
    rows("size", "logSize", log(size), lower = if (data$backward) log(1e-6 * rowSums(data$C)) else -Inf, at = cohorts))

  parameters <- set_values(parameters, model$fixed, model, free = FALSE)
  parameters$value[parameters$parameter == "omega"][!has_omega] <- 0
  # With no catch only q x N is identified, so something must set the scale.
  if (all(data$C == 0) && all(parameters$free[parameters$parameter %in% c("q", "size")])) {
    parameters$free[match("size", parameters$parameter)] <- FALSE
  }
  list(data = data, parameters = parameters, model = model)
}

starting_sizes <- function(data) {
  size <- if (all(data$C == 0)) 2 * as.numeric(tapply(exp(data$logI), data$oCohort, max))
          else if (data$backward) apply(data$C, 1, max)
          else 4 * rowSums(data$C * exp(t(apply((data$m + 0.2) * (data$C > 0), 1, cumsum))))
  pmax(size, 1e-3 * max(size))
}

# Each of `values` is a list of a parameter and its value, with a name and an age or cohort unless it is for all.
set_values <- function(parameters, values, model, free = NULL) {
  for (entry in values) {
    chosen <- parameters$parameter == entry$parameter
    if (!is.null(entry$name)) chosen <- chosen & parameters$name %in% entry$name
    if (!is.null(entry$at)) {
      chosen <- chosen & parameters$at %in% (if (entry$parameter == "q") q_age(model, entry$name, entry$at) else entry$at)
    }
    stopifnot(any(chosen))
    parameters$value[chosen] <- if (entry$parameter %in% c("sigma", "q", "size")) log(entry$value) else entry$value
    if (!is.null(free)) parameters$free[chosen] <- free
  }
  parameters
}

# The Laplace approximation over u and w and, under REML, over log q, beta and M. Phase I holds u and w at 0.
objective <- function(problem, phase_one = FALSE) {
  parameters <- problem$parameters
  blocks <- c("M", "beta", "tau", "rho", "logSigma", "omega", "logQ", "logSize")
  by_block <- function(x) split(x, factor(parameters$block, blocks))
  free <- parameters$free & !(phase_one & parameters$block %in% c("tau", "rho", "omega"))
  effects <- list(u = numeric(ncol(problem$data$C)),
                  w = numeric(if (problem$model$yearEffects) length(problem$data$groupSurvey) else 0))
  numbers <- c(by_block(ifelse(free, seq_along(free), NA)), if (phase_one) lapply(effects, `*`, NA))
  integrated <- free & !phase_one & problem$model$likelihood == "reml" & parameters$block %in% c("logQ", "beta", "M")
  random <- if (!phase_one) c(names(Filter(length, effects)), unique(parameters$block[integrated]))
  object <- MakeADFun(problem$data, c(by_block(parameters$value), effects), lapply(Filter(length, numbers), factor),
                      random = random, DLL = "cohort", silent = TRUE)
  list(tmb = object, outer = free & !integrated, blocks = blocks)
}

log_likelihood <- function(problem) {
  tmb <- objective(problem)$tmb
  -as.numeric(tmb$fn(tmb$par))
}

# Climbs from the problem's parameters, and returns it with them at the peak.
climb <- function(problem, phase_one = FALSE) {
  object <- objective(problem, phase_one)
  tmb <- object$tmb
  outer <- problem$parameters[object$outer, ]
  par <- pmax(tmb$par, outer$lower)
  scale <- c(M = 20, beta = 20, tau = 30, omega = 15, rho = 3, logSigma = 10, logQ = 10, logSize = 3)[outer$block]
  # A second search mends the first one's curvature, which goes stale on the flat tails of the survivors.
  for (search in seq_len(if (length(par)) 2 else 0)) {
    par <- suppressWarnings(nlminb(par, tmb$fn, tmb$gr, scale = scale, lower = outer$lower, upper = outer$upper,
                                   control = list(iter.max = 2000, eval.max = 4000)))$par
  }
  problem$logLik <- -as.numeric(tmb$fn(par))
  problem$parameters$value <- unlist(tmb$env$parList(par, tmb$env$last.par)[object$blocks], use.names = FALSE)
  problem$tmb <- tmb
  problem
}

# Under REML, an M whose mode falls below its bound is held there.
hold_m_at_bound <- function(problem) {
  M <- problem$parameters[1, ]
  if (problem$model$likelihood == "reml" && M$free && M$value <= M$lower) {
    problem$parameters[1, c("value", "free")] <- list(M$lower, FALSE)
  }
  problem
}

tau_of <- function(problem) problem$parameters$value[problem$parameters$parameter == "tau"]

# Fits from starting values made from the data alone. There is often a second peak at tau's bound.
fit_model <- function(problem) {
  start <- climb(problem, phase_one = TRUE)
  fit <- climb(start)
  held <- hold_m_at_bound(fit)
  if (!identical(held$parameters, fit$parameters)) fit <- climb(held)
  is_tau <- fit$parameters$parameter == "tau"
  if (!fit$parameters$free[is_tau]) return(fit)
  other <- fit
  other$parameters$value[is_tau] <- if (tau_of(fit) > 0.002) 0.001 else 0.25
  other$parameters$free[is_tau] <- FALSE
  other <- climb(other)
  other$parameters$free[is_tau] <- TRUE
  other <- climb(other)
  if (isTRUE(other$logLik > fit$logLik)) other else fit
}
