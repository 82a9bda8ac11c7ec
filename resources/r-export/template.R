# Compiles and loads a TMB template.
suppressMessages(library(TMB))

# Compiling takes a minute or so, so the library is kept for each template and version of R and TMB.
load_template <- function(source, flags = "-O2") {
  key <- paste0(paste(tools::md5sum(source), getRversion(), packageVersion("TMB"), sep = "-"), make.names(flags))
  cache <- file.path(tools::R_user_dir("taufit", "cache"), key)
  dir.create(cache, recursive = TRUE, showWarnings = FALSE)
  if (file.access(cache, 2) != 0) cache <- tempdir()
  compiled <- dynlib(file.path(cache, tools::file_path_sans_ext(basename(source))))
  if (!file.exists(compiled)) {
    message("Compiling the template, once.")
    file.copy(source, cache, overwrite = TRUE, copy.mode = FALSE)
    previous <- setwd(cache)
    on.exit(setwd(previous))
    compile(basename(source), flags = flags, framework = "TMBad", safebounds = FALSE)
  }
  invisible(dyn.load(compiled))
}
