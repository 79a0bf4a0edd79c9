# Fits the cyclic chain to a survey with msm, from equal rates. Argument: a file of age and rating (1 to 3).
library(msm)
survey <- read.csv(commandArgs(TRUE)[1])
long <- with(survey, data.frame(subject = rep(seq_along(age), each = 2), time = c(rbind(0, age)), state = c(rbind(1, rating))))
run <- function(name, rates, ...) {
  start <- rbind(c(0, rates[1], 0), c(0, 0, rates[2]), c(rates[3], 0, 0))
  time <- system.time(fit <- tryCatch(suppressWarnings(msm(state ~ time, subject, data = long, qmatrix = start, ...)), error = function(e) NULL))
  list(name = name, seconds = time[[1]] + time[[2]], logLikelihood = if (is.null(fit)) NA else -fit$minus2loglik / 2)
}

# Fisher scoring is left out: on the Nagano survey it had not ended after 80 CPU seconds. The first call loads msm's dependencies.
scaled <- list(fnscale = nrow(survey), reltol = 1e-10)
invisible(run("", rep(0.1, 3), fixedpars = TRUE))
runs <- list(
  run("msm, BFGS (its default)", rep(0.1, 3), control = scaled),
  run("msm, BFGS with numerical derivatives", rep(0.1, 3), control = scaled, use.deriv = FALSE),
  run("msm, Nelder-Mead", rep(0.1, 3), control = scaled, method = "Nelder-Mead"))
cat(jsonlite::toJSON(runs, auto_unbox = TRUE, digits = NA, na = "null"), "\n")
