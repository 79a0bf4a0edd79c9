# Writes msm's cav data to the file named, and unless "alone" follows, times msm on two models of them.
library(msm)
write.csv(with(cav, data.frame(patient = PTNUM, years, state, built = 0)), commandArgs(TRUE)[1], row.names = FALSE)
repairs <- rbind(c(0, 0.25, 0, 0.25), c(0.166, 0, 0.166, 0.166), c(0, 0.25, 0, 0.25), 0)
steps <- rbind(c(0, 0.148, 0, 0.0171), c(0, 0, 0.202, 0.081), c(0, 0, 0, 0.126), 0)
misread <- rbind(c(0, 0.1, 0, 0), c(0.1, 0, 0.1, 0), c(0, 0.1, 0, 0), 0)
run <- function(call) {
  time <- system.time(fit <- call)
  list(seconds = time[[1]] + time[[2]], logLikelihood = -fit$minus2loglik / 2)
}

# The first call loads msm's dependencies.
invisible(msm(state ~ years, PTNUM, data = cav, qmatrix = repairs, fixedpars = TRUE))
runs <- if ("alone" %in% commandArgs(TRUE)) list() else list(
  run(msm(state ~ years, PTNUM, data = cav, qmatrix = repairs)),
  run(msm(state ~ years, PTNUM, data = cav, qmatrix = steps, ematrix = misread, obstrue = firstobs)))
cat(jsonlite::toJSON(runs, auto_unbox = TRUE, digits = NA), "\n")
