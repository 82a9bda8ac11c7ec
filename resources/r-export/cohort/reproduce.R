# Repeats a Taufit fit with TMB, and compares the two. From a shell: Rscript reproduce.R
# In R, source() it and go on with `fit`, as in sdreport(fit$tmb) or fit$parameters.
script <- c(unlist(lapply(rev(sys.frames()), function(frame) frame$ofile)),
            gsub("~+~", " ", sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)), fixed = TRUE))
folder <- normalizePath(c(dirname(script[file.exists(file.path(dirname(script), "cohort.cpp"))]), ".")[1])
for (name in c("template.R", "model.R", "settings.R", "taufit.R")) source(file.path(folder, name))
load_template(file.path(folder, "cohort.cpp"))

TOLERANCE <- c(logLik = 1e-3, tau = 1e-3)
agrees <- function(row) isTRUE(all(abs(row - results["Taufit", ]) < TOLERANCE))
headline <- function(problem) c(problem$logLik, tau_of(problem))

problem <- lay_out(read_tables(file.path(folder, "data"), model), model)
theirs <- problem
theirs$parameters <- set_values(problem$parameters, taufit$estimates, model)
theirs <- hold_m_at_bound(theirs)
theirs$logLik <- log_likelihood(theirs)

fit <- tryCatch(fit_model(problem), error = function(error) {
  message("TMB could not fit from its own start: ", conditionMessage(error))
  NULL
})
results <- rbind("Taufit" = c(logLik = taufit$logLik, tau = taufit$tau),
                 "TMB at Taufit's estimates" = headline(theirs),
                 "TMB from its own start" = if (is.null(fit)) NA else headline(fit))

# A search that ends lower has not refuted the fit, so see whether TMB can improve on Taufit's peak instead.
if (!agrees(results[3, ]) && !isTRUE(fit$logLik > taufit$logLik)) {
  fit <- climb(theirs)
  results <- rbind(results, "TMB from Taufit's estimates" = headline(fit))
}

cat(taufit$stock, "\n\n", sep = "")
print(noquote(formatC(results, format = "f", digits = 6)), right = TRUE)
for (warning in taufit$warnings) cat("", strwrap(paste("Taufit warned:", warning), 100), sep = "\n")
reproduced <- agrees(results[2, ]) && agrees(results[nrow(results), ])
if (!reproduced) stop("Not reproduced: the log-likelihood or tau differs by 0.001 or more.", call. = FALSE)
cat("\nReproduced: the log-likelihood and tau agree to within 0.001.\n")
