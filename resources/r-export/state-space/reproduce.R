# Repeats a Taufit fit with TMB, and compares the two. From a shell: Rscript reproduce.R [--own-start]
# In R, source() it and go on with `fit`, as in sdreport(fit$tmb) or fit$series. Set own_start <- TRUE first for that option.
script <- c(unlist(lapply(rev(sys.frames()), function(frame) frame$ofile)),
            gsub("~+~", " ", sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)), fixed = TRUE))
folder <- normalizePath(c(dirname(script[file.exists(file.path(dirname(script), "state_space.cpp"))]), ".")[1])
if (!exists("own_start")) own_start <- "--own-start" %in% commandArgs()
for (name in c("template.R", "model.R", "compare.R", "settings.R", "taufit.R")) source(file.path(folder, name))
load_template(file.path(folder, "state_space.cpp"), getOption("taufit.flags", "-O2"))

problem <- lay_out(read_tables(file.path(folder, "data"), model), model)
theirs <- at_taufit(problem, taufit)
results <- rbind("Taufit" = c(logLik = taufit$logLik, tau = taufit$tau, series = 0),
                 "TMB at Taufit's estimates" = headline(theirs, taufit))

fit <- if (own_start) tryCatch(fit_model(problem), error = function(error) {
  message("TMB could not fit from its own start: ", conditionMessage(error))
  NULL
})
if (own_start) results <- rbind(results, "TMB from its own start" = if (is.null(fit)) NA else headline(fit, taufit))

# A search that ends lower has not refuted the fit, so see whether TMB can improve on Taufit's peak instead.
if (is.null(fit) || !(agrees(fit, taufit) || isTRUE(fit$logLik > taufit$logLik))) {
  fit <- climb(theirs)
  results <- rbind(results, "TMB from Taufit's estimates" = headline(fit, taufit))
}

cat(taufit$stock, "\n\n", sep = "")
estimates <- cbind(Taufit = estimates_of(theirs), TMB = estimates_of(fit))
rownames(estimates) <- do.call(mapply, c(function(...) paste(na.omit(c(...)), collapse = " "),
                                         fit$parameters[c("parameter", "name", "at", "withAge")]))
print(noquote(formatC(estimates, format = "g", digits = 4)), right = TRUE)
cat("\n")
print(noquote(formatC(results, format = "f", digits = 6)), right = TRUE)
cat("\nseries is the largest relative difference in any year's SSB, mean F or recruits.\n")
for (warning in taufit$warnings) cat("", strwrap(paste("Taufit warned:", warning), 100), sep = "\n")
if (!agrees(theirs, taufit)) stop("Not reproduced: TMB's results differ at Taufit's estimates.", call. = FALSE)
if (!agrees(fit, taufit)) stop("Not reproduced: the likelihoods agree, but TMB's search ends elsewhere.", call. = FALSE)
cat("\nReproduced: the log-likelihood, tau and the series agree to within 0.005.\n")
