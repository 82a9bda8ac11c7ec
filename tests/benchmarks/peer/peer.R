# Fits the model of docs/cohort-model.md with TMB and nlminb, as an analyst would today.
suppressMessages(library(TMB))

# A stock is long tables: catch (year, age, catch), survey (survey, year, age, timing, index), and optionally
# mortality (year, age, m) and covariates (year, one column each). A cohort column may replace age.
# All rows are used: the data rules were applied beforehand.
read_stock <- function(folder) {
  read <- function(name) if (file.exists(file.path(folder, name))) read.csv(file.path(folder, name))
  lapply(c(catch = "catch.csv", survey = "survey.csv", mortality = "mortality.csv", covariates = "covariates.csv"), read)
}

defaults <- list(catchTiming = 0.5, anchor = "survivors", likelihood = "ml",
                 catchability = "age", sigma = "survey", yearEffects = TRUE, ar1 = FALSE)

template_data <- function(stock, model) {
  aged <- function(table) { if (is.null(table$age)) table$age <- table$year - table$cohort; table }
  catch <- aged(stock$catch)
  survey <- aged(stock$survey)
  cohorts <- sort(unique(survey$year - survey$age))
  year0 <- min(catch$year)
  years <- max(catch$year) - year0 + 1
  catch <- catch[(catch$year - catch$age) %in% cohorts, ]
  by_cohort <- function(table, column) {
    out <- matrix(0, length(cohorts), years)
    keep <- (table$year - table$age) %in% cohorts & table$year >= year0 & table$year < year0 + years
    out[cbind(match(table$year - table$age, cohorts), table$year - year0 + 1)[keep, , drop = FALSE]] <- table[[column]][keep]
    out
  }
  level <- function(...) { key <- paste(...); factor(key, unique(key)) }
  q <- if (model$catchability == "age") level(survey$survey, survey$age) else level(survey$survey)
  sigma <- if (model$sigma == "survey") level(survey$survey) else level(rep("all", nrow(survey)))
  group <- level(survey$survey, survey$year)
  names <- level(survey$survey)
  code <- function(f) as.integer(f) - 1L
  structure(list(
    first = as.integer(tapply(catch$year, catch$year - catch$age, min) - year0),
    last = as.integer(tapply(catch$year, catch$year - catch$age, max) - year0),
    C = by_cohort(catch, "catch"),
    m = if (is.null(stock$mortality)) matrix(0, length(cohorts), years) else by_cohort(aged(stock$mortality), "m"),
    X = if (is.null(stock$covariates)) matrix(0, years, 0)
        else as.matrix(stock$covariates[match(year0 + seq_len(years) - 1, stock$covariates$year), -1, drop = FALSE]),
    oCohort = match(survey$year - survey$age, cohorts) - 1L, oYear = as.integer(survey$year - year0),
    oQ = code(q), oSigma = code(sigma), oGroup = code(group), oTiming = survey$timing, logI = log(survey$index),
    groupSurvey = code(names)[match(levels(group), group)], kappa = model$catchTiming,
    leastM = if (is.null(stock$mortality)) 0 else min(stock$mortality$m),
    backward = as.integer(model$anchor == "survivors")
  ), labels = list(cohort = cohorts, year = year0 + seq_len(years) - 1, q = levels(q), sigma = levels(sigma), survey = levels(names)))
}

start_values <- function(data, model, tau) {
  labels <- attr(data, "labels")
  survivors <- apply(data$C, 1, max)
  size <- if (data$backward) survivors else 4 * rowSums(data$C * exp(t(apply((data$m + 0.2) * (data$C > 0), 1, cumsum))))
  if (all(size == 0)) size <- 2 * as.numeric(tapply(exp(data$logI), data$oCohort, max))
  size <- pmax(size, 1e-3 * max(size))
  list(M = if (model$estimateM && all(data$m == 0)) 0.2 else 0, beta = numeric(ncol(data$X)), tau = tau, rho = 0,
       logSigma = rep(log(0.5), length(labels$sigma)), omega = rep(0.2, length(labels$survey)),
       logQ = as.numeric(tapply(data$logI - log(size)[data$oCohort + 1], data$oQ, mean)), logSize = log(size),
       u = numeric(ncol(data$C)), w = numeric(if (model$yearEffects) length(data$groupSurvey) else 0))
}

# Year effects need two ages or more in a survey; elsewhere omega stays at zero.
has_year_effect <- function(data, model) {
  ages <- tapply(tabulate(data$oGroup + 1), data$groupSurvey, max)
  model$yearEffects & ages > 1
}

objective <- function(data, start, model, fixTau = FALSE, phaseOne = FALSE) {
  fixed <- function(x) factor(rep(NA, length(x)))
  effect <- has_year_effect(data, model)
  start$omega[!effect] <- 0
  map <- list(omega = factor(ifelse(effect & !phaseOne, seq_along(effect), NA)))
  if (!model$estimateM) map$M <- fixed(1)
  if (!model$ar1 || phaseOne) map$rho <- fixed(1)
  if (fixTau || phaseOne) map$tau <- fixed(1)
  if (all(data$C == 0)) map$logSize <- factor(c(NA, seq_along(start$logSize)[-1]))  # only q x N is identified
  if (phaseOne) map[c("u", "w")] <- list(fixed(start$u), fixed(start$w))
  random <- if (!phaseOne) c("u", if (length(start$w)) "w",
                             if (model$likelihood == "reml") c("logQ", if (model$estimateM) "M", if (length(start$beta)) "beta"))
  MakeADFun(data, start, map = map, random = random, DLL = "cohort", silent = TRUE)
}

# `curvature` scales the parameters, which saves nlminb most of its iterations.
minimise <- function(object, data, curvature = NULL) {
  name <- names(object$par)
  lower <- rep(-Inf, length(name))
  upper <- rep(Inf, length(name))
  lower[name %in% c("tau", "omega")] <- 1e-3
  lower[name == "logSigma"] <- log(0.01)
  lower[name == "M"] <- -data$leastM
  lower[name == "rho"] <- -0.99
  upper[name == "rho"] <- 0.99
  if (data$backward && any(data$C > 0)) lower[name == "logSize"] <- log(1e-6 * rowSums(data$C))
  scale <- c(M = 20, beta = 20, tau = 30, omega = 15, rho = 3)[name]
  for (block in intersect(c("logSigma", "logQ", "logSize"), intersect(name, names(curvature))))
    scale[name == block] <- sqrt(pmax(curvature[names(curvature) == block], 1))
  scale[is.na(scale)] <- 1
  suppressWarnings(nlminb(pmax(object$par, lower), object$fn, object$gr, scale = scale, lower = lower, upper = upper,
                          control = list(iter.max = 2000, eval.max = 4000)))
}

# The two-phase fit: first with no random effects, then the Laplace approximation. `from` is an earlier fit.
fit_stock <- function(stock, model = list(), tau = 0.1, fixTau = FALSE, from = NULL) {
  model <- modifyList(c(defaults, estimateM = is.null(stock$mortality)), model)
  data <- template_data(stock, model)
  if (is.null(from)) {
    first <- objective(data, start_values(data, model, tau), model, phaseOne = TRUE)
    par <- minimise(first, data)$par
    from <- list(par = first$env$parList(par), curvature = setNames(diag(first$he(par)), names(par)))
    from$par$omega[] <- 0.2
  }
  object <- objective(data, modifyList(from$par, list(tau = tau)), model, fixTau)
  result <- minimise(object, data, from$curvature)
  nll <- object$fn(result$par)
  list(object = object, data = data, model = model, result = result, nll = as.numeric(nll),
       par = object$env$parList(result$par, object$env$last.par), curvature = from$curvature)
}

paper_model <- list(catchTiming = 0, anchor = "initial", estimateM = TRUE, catchability = "survey",
                    sigma = "common", yearEffects = FALSE)
