# Writes the invented R files of tests/fixtures/r. Run it from the repository's root: Rscript scripts/r-fixtures.R
# It needs neither FLR nor SAM: their objects are built here in the same shapes.
library(methods)
folder <- "tests/fixtures/r"
dir.create(folder, showWarnings = FALSE)
at <- function(name) file.path(folder, name)

# Plain tables, in every encoding, among things that must be passed over ----

years <- 1990:1992
cn <- matrix(c(1200.5, 1500, 900.75, 340, 0, 410, 56.25, 70, NA), 3, dimnames = list(years, 1:3))
latin1 <- iconv("H\u00f8st tokt", "UTF-8", "latin1")
stock <- list(
  catch = data.frame(year = years, cn, row.names = NULL),
  surveys = structure(
    list(
      survey = factor(rep(c("V\u00e5r \u03b1", latin1), each = 4)),
      year = rep(1990:1991, each = 2, times = 2),
      age = as.character(rep(1:2, 4)),
      timing = sort(rep(c(0.25, 0.75), each = 4)),
      index = c(12.5, 3, 14, NA, 7, 2, 8, 0.1)
    ),
    class = c("tbl_df", "tbl", "data.frame"), row.names = c(NA, -8L)
  ),
  m = c("1" = 0.4, "2" = 0.3, "3" = 0.2),
  maturity = t(matrix(rep(c(0, 0.5, 1), each = 3), 3, dimnames = list(year = years, age = 1:3)))
)
stock$surveys$timing <- .Internal(wrap_meta(stock$surveys$timing, 1L, 1L))
clutter <- local({
  self <- environment()
  delayedAssign("promised", stop("This must never be run."))
  list(
    code = compiler::cmpfun(function(x, ...) for (i in x) if (i > 1) stop("This must never be run.") else sum(i)),
    self = self, formula = y ~ x, builtin = sum, namespace = asNamespace("stats"), pointer = new("externalptr"),
    complex = 1i, raw = as.raw(0:3), empty = "", missing = NA_character_, symbols = expression(a + b)
  )
}, new.env(parent = globalenv()))
workspace <- function(name, ...) save(clutter, stock, file = at(name), ...)
workspace("gzip-3.RData")
workspace("gzip-2.RData", version = 2)
workspace("bzip2.RData", compress = "bzip2")
workspace("xz.RData", compress = "xz")
workspace("plain.RData", compress = FALSE)
workspace("ascii.RData", ascii = TRUE)
saveRDS(stock, at("stock.rds"))
saveRDS(stock, at("ascii-hex.rds"), ascii = NA, version = 2, compress = FALSE)
writeBin(serialize(stock, NULL, xdr = FALSE), at("native.rds"))
saveRDS(cn, at("cn.rds"))
endless <- 1:1e12
latin <- list(surveys = setNames(list(structure(cn, time = c(0.7, 0.8))), latin1))
save(endless, cn, latin, file = at("latin1.RData"))
save(clutter, endless, file = at("no-data.RData"))
saveRDS(raw(101 * 2^20), at("bomb-bzip2.rds"), compress = "bzip2")

# What SAM's read.ices gives ----

nm <- cn * 0 + 0.2
surveys <- list(
  Spring = structure(cn[1:2, 1:2] / 10, time = c(0.2, 0.3), weight = cn[1:2, 1:2]),
  Eggs = structure(matrix(c(5, 6, 7), dimnames = list(years, -1)), time = c(0, 0))
)
save(cn, nm, surveys, file = at("read-ices.RData"))

# FLR ----

stock_slots <- c("catch.n", "landings.n", "discards.n", "catch.wt", "stock.wt", "m", "mat", "harvest.spwn", "m.spwn")
index_slots <- c("index", "index.var", "catch.n", "effort")
any_of <- function(slots) setNames(rep("ANY", length(slots)), slots)
setClass("FLQuant", contains = "array", slots = c(units = "character"))
setClass("FLStock", slots = any_of(c(stock_slots, "name", "range")))
setClass("FLIndex", slots = any_of(c(index_slots, "name", "type", "range")))
for (name in c("FLStocks", "FLIndices")) setClass(name, contains = "list", slots = c(names = "character"))

quant <- function(values, age = 1:3, unit = "unique", season = "all", area = "unique", iter = 1) {
  labels <- list(age = age, year = years, unit = unit, season = season, area = area, iter = iter)
  new("FLQuant", array(as.numeric(values), lengths(labels), lapply(labels, as.character)), units = "NA")
}
fl_stock <- function(..., shape = list(), plusgroup = 3) {
  values <- modifyList(
    list(catch.n = t(cn), landings.n = NA, discards.n = NA, catch.wt = 1:3, stock.wt = 2:4, m = 0.2,
         mat = c(0, 0.5, 1), harvest.spwn = 0, m.spwn = 0),
    list(...)
  )
  slots <- lapply(values, function(own) do.call(quant, c(list(own), shape)))
  range <- c(min = 1, max = 3, plusgroup = plusgroup, minfbar = 2, maxfbar = 3)
  do.call(new, c("FLStock", slots, list(name = "Invented dab", range = range)))
}
fl_index <- function(name, index, ..., type = "number", catch.n = NA, effort = 1, plusgroup = NA) {
  new("FLIndex", name = name, type = type, index = quant(index, ...), index.var = quant(NA, ...),
      catch.n = quant(catch.n, ...), effort = quant(effort, age = "all"),
      range = c(plusgroup = plusgroup, startf = 0.5, endf = 1))
}
fl_list <- function(class, ...) new(class, list(...), names = names(list(...)))

dab <- fl_stock()
tuning <- fl_list("FLIndices",
  Trawl = fl_index("trawl", c(9, 4, 8, 3, 7, 5), age = 1:2, plusgroup = 2),
  Fleet = fl_index("fleet", NA, age = 2, catch.n = c(10, 30, 80), effort = c(2, 3, 4)),
  LPUE = fl_index("lpue", c(50, 60, 70), age = "all", type = "biomass")
)
retro <- fl_list("FLStocks", peel = fl_stock(m = 0.3))
copy <- dab
save(dab, copy, tuning, retro, file = at("flr.RData"))
saveRDS(tuning, at("indices.rds"))

halves <- function(first, second) c(rep_len(first, 9), rep_len(second, 9))
odd <- fl_list("FLStocks",
  sexes = fl_stock(catch.n = halves(30, 10), catch.wt = halves(1, 5), m = halves(0.2, 0.3), stock.wt = halves(1, 2),
                   shape = list(unit = c("F", "M"))),
  seasons = fl_stock(catch.n = halves(30, 10), m = 0.125, shape = list(season = 1:2)),
  alike = fl_stock(shape = list(iter = 1:2)),
  iters = fl_stock(catch.n = halves(30, 10), shape = list(iter = 1:2)),
  parts = fl_stock(catch.n = NA, landings.n = 7, discards.n = c(2, -1, NA), plusgroup = NA),
  infinite = fl_stock(catch.n = c(1, 2, 3, 4, 5, Inf, 7, 8, 9))
)
areas <- fl_list("FLIndices", Acoustic = fl_index("acoustic", c(1, 5, 2, 9, 3, 4), age = 1, area = c("N", "S")))
save(odd, file = at("flr-odd.RData"))
save(dab, areas, tuning, file = at("flr-two-lists.RData"))

# SAM, on the simulated example ----

example <- function(name) readLines(file.path("resources/examples/assessed-stock", name))
numbers <- function(lines) scan(text = lines, quiet = TRUE)
span <- function(line) do.call(seq, as.list(numbers(line)))
lowestoft <- function(name) {
  lines <- example(name)
  labels <- list(span(lines[3]), span(lines[4]))
  matrix(numbers(lines[-(1:5)]), length(labels[[1]]), length(labels[[2]]), byrow = TRUE, dimnames = labels)
}
lines <- example("survey.dat")
starts <- grep("^[A-Za-z]", lines)[-1]
fleets <- c(list("Residual catch" = lowestoft("cn.dat")), setNames(lapply(starts, function(start) {
  labels <- list(span(lines[start + 1]), span(lines[start + 3]))
  rows <- matrix(numbers(lines[start + 3 + seq_along(labels[[1]])]), length(labels[[1]]), byrow = TRUE)
  structure(matrix(rows[, -1], nrow(rows), dimnames = labels), time = mean(numbers(lines[start + 2])[3:4]))
}), lines[starts]))
by_fleet <- function(...) array(c(...), c(dim(..1), ...length()), c(dimnames(..1), list(NULL)))

sam_data <- function(fleets, types) {
  aux <- do.call(rbind, lapply(seq_along(fleets), function(f) {
    one <- fleets[[f]]
    cbind(year = as.integer(rownames(one))[row(one)], fleet = f, age = as.integer(colnames(one))[col(one)])
  }))
  values <- unlist(lapply(fleets, as.vector), use.names = FALSE)
  structure(list(
    fleetTypes = as.integer(types), years = min(aux[, 1]):max(aux[, 1]), aux = aux,
    sampleTimes = sapply(fleets, function(one) c(attr(one, "time"), 0)[1]),
    logobs = log(ifelse(values > 0, values, NA)), weight = rep(NA_real_, nrow(aux)), corList = list(),
    natMor = lowestoft("nm.dat"), propMat = lowestoft("mo.dat"), stockMeanWeight = lowestoft("sw.dat"),
    catchMeanWeight = by_fleet(lowestoft("cw.dat")), propF = by_fleet(lowestoft("pf.dat")), propM = lowestoft("pm.dat")
  ), fleetNames = names(fleets))
}
sam_conf <- function() {
  lines <- grep("^(#|\\s*$)", example("model.cfg"), invert = TRUE, value = TRUE)
  blocks <- split(lines, cumsum(startsWith(lines, "$")))
  setNames(lapply(blocks, function(block) {
    words <- type.convert(scan(text = block[-1], what = "", quiet = TRUE), as.is = FALSE)
    if (length(block) > 2) matrix(words, length(block) - 1, byrow = TRUE) else words
  }), sub("$", "", sapply(blocks, `[`, 1), fixed = TRUE))
}
# Its results are made up, and are no fit of these data.
sam_fit <- function(data, conf) {
  count <- length(data$years)
  value <- setNames(log(rep(c(20000, 0.4), each = count)), rep(c("logssb", "logfbar"), each = count))
  structure(list(sdrep = list(value = value), data = data, conf = conf, opt = list(objective = 123.5), obj = clutter),
            class = "sam")
}
types <- c(0, ifelse(sapply(fleets[-1], function(one) colnames(one)[1]) == "-1", 3, 2))
dat <- sam_data(fleets, types)
conf <- sam_conf()
fit <- sam_fit(dat, conf)
save(dat, conf, fit, file = at("sam-fit.RData"), compress = "xz")
saveRDS(dat, at("sam-data.rds"), compress = "xz")
saveRDS(conf, at("sam-conf.rds"))

tagged <- sam_data(c(fleets, list(Recaptures = fleets[[1]][1:2, 1:2])), c(types, 5))
tagged$weight[tagged$aux[, "fleet"] == 2] <- 2
fleet_count <- length(fleets)
tagged_conf <- lapply(conf, function(key) if (is.matrix(key) && nrow(key) == fleet_count) rbind(key, -1) else key)
for (key in intersect(c("maxAgePlusGroup", "obsCorStruct", "keyBiomassTreat", "obsLikelihoodFlag"), names(conf)))
  tagged_conf[[key]] <- conf[[key]][c(seq_len(fleet_count), 2)]
saveRDS(sam_fit(tagged, tagged_conf), at("sam-tags.rds"), compress = "xz")

# A fit with a map, which shows only in its estimates: two q are tied, and a q, a process error and a survey's errors are fixed.
mapped <- function(fixed, tied = list()) {
  count <- function(key) max(conf[[key]]) + 1
  pl <- list(logFpar = -seq_len(count("keyLogFpar")) / 2, logSdLogN = c(-0.5, -2), logSdLogObs = -seq_len(count("keyVarObs")) / 3,
             itrans_rho = 1, logFScaleMSY = 0, logN = c(9, 8, 7))
  for (name in names(tied)) pl[[name]][tied[[name]]] <- pl[[name]][tied[[name]][1]]
  free <- function(name) {
    values <- unique(pl[[name]][setdiff(seq_along(pl[[name]]), fixed[[name]])])
    setNames(values, rep(name, length(values)))
  }
  fit$pl <- pl
  fit$sdrep[c("par.fixed", "par.random")] <- list(unlist(lapply(names(pl)[1:4], free)), free("logN"))
  fit$obj <- NULL
  fit
}
maps <- list(
  usable = mapped(list(logFpar = 1, logSdLogN = 2, logSdLogObs = unique(conf$keyVarObs[2, conf$keyVarObs[2, ] >= 0]) + 1, itrans_rho = 1),
                  list(logFpar = 2:3)),
  unusable = mapped(list(logN = 2:3))
)
save(maps, file = at("sam-maps.RData"), compress = "xz")

# In the last year, only the sum of the two fleets is known.
apart <- cn * c(1, 1, NA)
two <- sam_data(list(Trawl = apart, Nets = 3 * apart, Spring = surveys$Spring, Both = cn[3, , drop = FALSE]), c(0, 0, 2, 7))
two$sumKey <- rbind(0, 0, 0, c(1, 1, 0, 0))
weights <- matrix(1, 3, 3, dimnames = dimnames(cn))
two[c("propMat", "stockMeanWeight", "propF", "propM")] <- NULL
two$natMor <- weights / 5
two$catchMeanWeight <- by_fleet(weights, 5 * weights)
saveRDS(two, at("sam-fleets.rds"))

# Tables that keep their labels elsewhere, or have none ----

local({
  catch <- ts(cn, start = 1990)
  m <- tapply(c(0.4, 0.3, 0.2), 1:3, mean)
  save(catch, m, file = at("series.RData"))
  catch <- cn
  m <- c(0.4, 0.3, 0.2)
  survey <- unname(cn)
  index <- 1:3
  save(catch, m, survey, index, file = at("unlabelled.RData"))
  catch <- unname(cn)
  survey <- cn
  save(catch, survey, file = at("unlabelled-catch.RData"))
})

# Arrays by fleet ----

local({
  trawl <- matrix(1:9 * 10, 3, dimnames = list(years, c(1, 2, "3+")))
  nets <- rbind(NA, trawl[-1, ] * c(3, 1))
  cn <- array(c(trawl, nets), c(3, 3, 2), c(dimnames(trawl), list(c("Trawl", "Nets"))))
  cw <- array(rep(c(1, 5), each = 9), dim(cn), dimnames(cn))
  N <- cn * 7
  save(cn, cw, N, file = at("fleet-array.RData"))
  turned <- aperm(cn, 3:1)
  dimnames(turned) <- list(fleet = 1:2, colnames(cn), years)
  saveRDS(turned, at("fleet-array.rds"))
})

# A workspace whose lists hold results and other stocks ----

local({
  index <- cn / 100
  catch <- cn
  survey <- index
  survey.old <- index * c(2, 3, 5)
  results <- list(catch = 2 * cn, M = cn * 0 + 0.9)
  save(catch, survey, survey.old, results, file = at("results.RData"))
  cod <- list(catch = cn, survey = index)
  haddock <- list(catch = cn * c(2, 3, 5), survey = survey.old, M = 0.4)
  save(cod, haddock, file = at("two-lists.RData"))
  saveRDS(0.3, at("M.rds"))
})
