# Taufit's state-space model in TMB: lays the data out, applies the settings and fits.

# Each kind of parameter: whether the template takes its log, its bounds, and where a plain search starts.
KINDS <- read.table(header = TRUE, row.names = 1, text = "
  parameter        log   lower        upper    start
  tau              FALSE 0.001        Inf      0.1
  rho              FALSE -0.99        0.99     0
  rhoAge           FALSE -0.99        0.99     0
  beta             FALSE -Inf         Inf      0
  mLevel           TRUE  0            Inf      1
  sdF              FALSE 0.001        Inf      0.2
  rhoF             FALSE -0.999       0.999    0.5
  sdN              FALSE 0.001        Inf      0.2
  recruitSlope     TRUE  0            Inf      1
  recruitCrowding  TRUE  0            Inf      1
  meanRecruits     TRUE  0            Inf      1
  q                TRUE  0            Inf      1
  power            TRUE  0            Inf      1
  catchScale       TRUE  0            Inf      1
  sigma            TRUE  0.01         Inf      0.5
  omega            FALSE 0.001        Inf      0.2
  eta              FALSE 0.001        Inf      0.05
  distance         TRUE  4.5399930e-5 22026.47 1
  correlationTerm  FALSE -10          10       0")
KINDS$block <- ifelse(KINDS$log, sub("^(.)", "log\\U\\1", rownames(KINDS), perl = TRUE), rownames(KINDS))

on_template_scale <- function(parameter, value) ifelse(KINDS[parameter, "log"], log(abs(value)), value)

# Observations get their fleets' names, and lose those that are left out. The catch goes only if it is named.
read_tables <- function(folder, model) {
  read <- function(name) read.csv(file.path(folder, paste0(name, ".csv")))
  seen <- read("observations")
  seen$survey <- sapply(model$fleets, `[[`, "name")[seen$fleet]
  seen$cohort <- seen$year - seen$age
  for (omission in model$leaveOut) {
    matches <- lapply(names(omission), function(key) seen[[key]] %in% omission[[key]])
    seen <- seen[!(Reduce(`&`, matches, TRUE) & (seen$fleet > 1 | identical(omission$survey, "catch"))), ]
  }
  list(seen = seen[order(seen$fleet, seen$year, seen$age), ], known = read("known"),
       covariates = if (length(model$covariates)) read("covariates"))
}

# Which of `places` an entry is for. One without a fleet is for every survey, but not for the catch.
is_for <- function(entry, places) {
  chosen <- places$parameter == entry$parameter & (!is.null(entry$name) | !places$name %in% "catch")
  for (key in intersect(c("name", "at", "withAge"), names(entry))) chosen <- chosen & places[[key]] %in% entry[[key]]
  chosen
}

# Each of `entries` is a list of a parameter and its value, with the fleet, age or year that it is for.
set_values <- function(problem, entries, free = NULL) {
  for (entry in entries) {
    rows <- problem$parameters$id %in% problem$places$id[is_for(entry, problem$places)]
    # A year effect or drift that is fixed at 0 has left the model.
    stopifnot(any(rows) || entry$value == 0)
    problem$parameters$value[rows] <- on_template_scale(entry$parameter, entry$value)
    if (!is.null(free)) problem$parameters$free[rows] <- free
  }
  problem
}

# The template's data and starting states, with a row for each parameter and for each place where one is used.
lay_out <- function(tables, model) {
  seen <- tables$seen
  years <- unique(tables$known$year)
  ages <- unique(tables$known$age)
  fleets <- model$fleets
  code <- function(word, words) match(word, words) - 1L
  of_fleet <- function(key) sapply(fleets, `[[`, key)
  group_at <- function(key, fleet, age) as.numeric(mapply(function(f, a) fleets[[f]][[key]][a], fleet, match(age, ages)))
  grid <- function(column) {
    values <- tables$known[[column]]
    matrix(if (is.null(values)) 0 else as.numeric(values), length(years), length(ages), byrow = TRUE)
  }

  # Gives a parameter to each place that `has` one, and returns their positions. Places of one group share it.
  places <- NULL
  use <- function(parameter, has = TRUE, group = NA, name = NA, at = NA, withAge = NA) {
    new <- data.frame(parameter, name, at, withAge, group, has)
    new$id <- paste(parameter, ifelse(is.na(new$group), paste(match(new$name, new$name), new$at, new$withAge), new$group))
    places <<- rbind(places, unique(new[new$has, ]))
    ifelse(new$has, code(new$id, unique(new$id[new$has])), -1L)
  }
  use_by_age <- function(parameter, key, at) {
    group <- group_at(key, seen$fleet, seen$age)
    use(parameter, parameter == "sigma" | !is.na(group), group, seen$survey, at)
  }
  # Fixing a fleet's year effects or drift switches them on, or at 0 off.
  use_by_fleet <- function(parameter, key, is_possible) {
    has <- of_fleet(key)
    own <- data.frame(parameter, name = of_fleet("name"))
    for (entry in Filter(function(entry) entry$parameter == parameter, model$fixed)) has[is_for(entry, own)] <- entry$value > 0
    use(parameter, has & is_possible, name = own$name)
  }

  varies <- ages >= model$varyingAges[1] & ages <= model$varyingAges[2]
  deviations <- if (model$deviations == "none") 0 else if (model$byAge) sum(varies) else 1
  use("tau", deviations > 0)
  use("rho", deviations > 0 && model$ar1)
  use("rhoAge", deviations > 1)
  if (length(model$covariates)) use("beta", name = model$covariates)
  use("mLevel", model$estimateM || "mLevel" %in% sapply(model$fixed, `[[`, "parameter"))

  f_groups <- sort(unique(model$fGroups))
  first_of_group <- match(model$fGroups, model$fGroups)
  sd_of_f <- use("sdF", !is.na(model$fGroups), model$fSdGroups[first_of_group], at = ages)
  use("rhoF", model$fCorrelation != "none" && length(f_groups) > 1)
  for (parameter in c("recruitSlope", "recruitCrowding")) use(parameter, model$recruitment %in% c("ricker", "beverton-holt"))
  period <- sapply(years, function(year) sum(year > model$recruitmentBreaks))

  block <- code(paste(seen$fleet, seen$year), unique(paste(seen$fleet, seen$year)))
  fleet_years <- lapply(seq_along(fleets), function(fleet) seen$year[seen$fleet == fleet])
  eta_of <- use_by_fleet("eta", "drift", lengths(lapply(fleet_years, unique)) > 1)
  # A drift has a state for each year after its fleet's first, up to its last.
  drifts <- do.call(rbind, lapply(which(eta_of >= 0), function(fleet) {
    data.frame(fleet, year = (min(fleet_years[[fleet]]) + 1):max(fleet_years[[fleet]]))
  }))
  drift_at <- function(fleet, year) match(paste(fleet, year), paste(drifts$fleet, drifts$year), 0L) - 1L

  # A distance is needed only where some year has an observation on each side of it.
  errors <- of_fleet("errors")
  errors[errors == "ar" & sapply(fleets, function(fleet) all(is.na(fleet$distanceGroups)))] <- "independent"
  gaps <- expand.grid(fleet = seq_along(fleets), age = ages)
  gaps$group <- group_at("distanceGroups", gaps$fleet, gaps$age)
  oldest_seen <- ave(seen$age, block, FUN = max)
  is_spanned <- mapply(function(fleet, age) any(seen$fleet == fleet & seen$age <= age & oldest_seen > age), gaps$fleet, gaps$age)
  distance_of <- use("distance", errors[gaps$fleet] == "ar" & is_spanned & !is.na(gaps$group), gaps$group,
                     of_fleet("name")[gaps$fleet], gaps$age)
  pairs <- expand.grid(younger = ages, older = ages, fleet = seq_along(fleets))
  sees <- function(age) paste(pairs$fleet, age) %in% paste(seen$fleet, seen$age)
  has_term <- errors[pairs$fleet] == "unstructured" & pairs$younger < pairs$older & sees(pairs$younger) & sees(pairs$older)
  use("correlationTerm", has_term, name = of_fleet("name")[pairs$fleet], at = pairs$older, withAge = pairs$younger)

  scale_group <- rep(NA, nrow(seen))
  for (scaled in model$catchScaling) {
    rows <- seen$fleet == 1 & seen$year == scaled$year
    scale_group[rows] <- scaled$groups[match(seen$age[rows], ages)]
  }
  has_ages <- of_fleet("hasAges")[seen$fleet]
  is_pooled <- of_fleet("plusGroup")[seen$fleet] & seen$age == of_fleet("lastAge")[seen$fleet]
  # The total number is the first age and all older.
  measure <- ifelse(has_ages, ifelse(is_pooled, "total-number", "one-age"), of_fleet("measures")[seen$fleet])
  measure[seen$fleet == 1] <- "catch"

  known <- c("m", "stockWeight", "catchWeight", "maturity", "fBeforeSpawning", "mBeforeSpawning")
  data <- c(sapply(known, grid, simplify = FALSE), list(
    X = if (is.null(tables$covariates)) matrix(0, length(years), 0) else as.matrix(tables$covariates[-1]) + 0,
    fOfAge = match(model$fGroups, f_groups, 0L) - 1L, sdOfF = sd_of_f[match(f_groups, model$fGroups)],
    fCorrelation = code(model$fCorrelation, c("none", "equal", "ar1")),
    inMeanF = as.integer(ages >= model$meanFAges[1] & ages <= model$meanFAges[2]),
    sdOfN = use("sdN", group = model$nSdGroups, at = ages), plusGroup = as.integer(fleets[[1]]$plusGroup),
    recruitment = code(model$recruitment, c("random-walk", "ricker", "beverton-holt", "mean")), recruitAge = max(ages[1], 0),
    periodOfYear = use("meanRecruits", model$recruitment == "mean" & years > years[1], period, at = years),
    varies = as.integer(varies), uOfAge = ifelse(varies, pmin(cumsum(varies), deviations), 0) - 1,
    meanM = mean(grid("m")[, varies]), additive = as.integer(model$deviations == "additive"),
    mPriorSd = if (model$estimateM) model$mPriorSd else 0,
    unseenAge = code(model$widePrior$ages, ages), unseenLogN = as.numeric(model$widePrior$logN), unseenSd = model$widePrior$sd,
    vBefore = drift_at(drifts$fleet, drifts$year - 1),
    errors = code(errors, c("independent", "ar", "unstructured")), etaOf = eta_of,
    omegaOf = use_by_fleet("omega", "yearEffects", sapply(fleet_years, anyDuplicated) > 0),
    firstTerm = sapply(seq_along(fleets), function(fleet) sum(has_term & pairs$fleet < fleet)),
    distanceOf = matrix(distance_of, length(fleets)),
    logValue = log(seen$value), oTiming = seen$timing, blockStart = c(which(!duplicated(block)) - 1L, nrow(seen)),
    oFleet = seen$fleet - 1L, oYear = code(seen$year, years), oAge = code(seen$age, ages),
    oMeasure = code(measure, c("catch", "one-age", "total-number", "ssb", "fishable-biomass", "total-biomass")),
    oQ = use_by_age("q", "qGroups", ifelse(has_ages, seen$age, NA)),
    oPower = use_by_age("power", "powerGroups", ifelse(has_ages, seen$age, NA)),
    oSigma = use_by_age("sigma", "sigmaGroups", seen$age),
    oScale = use("catchScale", !is.na(scale_group), scale_group, at = seen$year, withAge = seen$age),
    oV = drift_at(seen$fleet, seen$year),
    oRank = ave(seen$age, seen$fleet, FUN = function(age) code(age, sort(unique(age))))))

  parameters <- places[!duplicated(places$id), c("parameter", "name", "at", "withAge", "id")]
  parameters <- parameters[order(match(parameters$parameter, rownames(KINDS))), ]
  for (column in c("start", "lower", "upper")) {
    parameters[[sub("start", "value", column)]] <- on_template_scale(parameters$parameter, KINDS[parameters$parameter, column])
  }
  parameters$free <- TRUE
  states <- list(logN = matrix(plain_log_numbers(seen, ages), length(years), length(ages), byrow = TRUE),
                 logF = matrix(log(0.3), length(years), length(f_groups)),
                 u = matrix(0, length(years), deviations), v = numeric(length(data$vBefore)))
  problem <- list(data = data, parameters = parameters, places = places, states = states, years = years, drifts = drifts)
  set_values(problem, model$fixed, free = FALSE)
}

# A few times each age's usual catch, and no fewer than at any older age.
plain_log_numbers <- function(seen, ages) {
  caught <- seen[seen$fleet == 1, ]
  levels <- log(4.5) + as.numeric(tapply(log(caught$value), factor(caught$age, ages), mean))
  rev(cummax(rev(ifelse(is.na(levels), min(levels, na.rm = TRUE), levels))))
}

# The Laplace approximation over all the states, as a function of the parameters that are free and not held.
objective <- function(problem, hold = NULL) {
  parameters <- problem$parameters
  by_block <- function(x) split(x, factor(KINDS[parameters$parameter, "block"], KINDS$block))
  outer <- parameters$free & !parameters$parameter %in% hold
  map <- lapply(Filter(length, by_block(ifelse(outer, seq_along(outer), NA))), factor)
  tmb <- MakeADFun(problem$data, c(by_block(parameters$value), problem$states), map,
                   random = names(Filter(length, problem$states)), DLL = "state_space", silent = TRUE)
  list(tmb = tmb, outer = outer)
}

# Returns the problem at these values of the objective's parameters, with its states at their mode.
evaluate <- function(problem, object = objective(problem), par = object$tmb$par) {
  tmb <- object$tmb
  problem$logLik <- -as.numeric(tmb$fn(par))
  problem$parameters$value[object$outer] <- par
  problem$states <- tmb$env$parList(par, tmb$env$last.par)[names(problem$states)]
  problem$series <- tmb$report(tmb$env$last.par)
  problem$tmb <- tmb
  problem
}

# Maximises the likelihood from the problem's parameters.
climb <- function(problem, hold = NULL) {
  object <- objective(problem, hold)
  tmb <- object$tmb
  outer <- problem$parameters[object$outer, ]
  par <- pmin(pmax(tmb$par, outer$lower), outer$upper)
  scale <- ifelse(outer$parameter %in% c("tau", "beta", "sdF", "sdN", "omega", "eta"), 50, 10)
  # A second search mends the first one's curvature, which goes stale beside the bounds.
  for (search in seq_len(if (length(par)) 2 else 0)) {
    par <- suppressWarnings(nlminb(par, tmb$fn, tmb$gr, scale = scale, lower = outer$lower, upper = outer$upper,
                                   control = list(iter.max = 2000, eval.max = 4000)))$par
  }
  evaluate(problem, object, par)
}

# Fits from starting values made from the data alone. The process errors are held small at first, since with
# large ones the states can settle on a poorer mode.
fit_model <- function(problem) {
  data <- problem$data
  tmb <- objective(problem)$tmb
  series <- tmb$report(tmb$env$par)
  log_recruits <- problem$states$logN[1, 1]
  log_ssb <- mean(log(series$ssb))
  starts <- list(q = tapply(data$logValue - series$logFitted, factor(data$oQ, exclude = -1), mean), meanRecruits = log_recruits,
                 recruitCrowding = -log_ssb - 0.5, recruitSlope = log_recruits - log_ssb + 0.5)
  for (parameter in names(starts)) {
    rows <- problem$parameters$parameter == parameter
    problem$parameters$value[rows] <- ifelse(problem$parameters$free[rows], starts[[parameter]], problem$parameters$value[rows])
  }
  climb(climb(problem, hold = c("tau", "rho", "rhoAge", "mLevel", "sdF", "rhoF", "sdN", "eta")))
}

# The parameters on their own scales.
estimates_of <- function(problem) with(problem$parameters, ifelse(KINDS[parameter, "log"], exp(value), value))
