# Fits the cyclic chain to a survey with msm, from unequal rates and from equal ones. Argument: a file of age and rating (1 to 3).
library(msm)
survey <- read.csv(commandArgs(TRUE)[1])
long <- with(survey, data.frame(subject = rep(seq_along(age), each = 2), time = c(rbind(0, age)), state = c(rbind(1, rating))))
run <- function(name, rates, ...) {
  start <- rbind(c(0, rates[1], 0), c(0, 0, rates[2]), c(rates[3], 0, 0))
  time <- system.time(fit <- tryCatch(suppressWarnings(msm(state ~ time, subject, data = long, qmatrix = start, ...)), error = function(e) NULL))
  list(name = name, seconds = time[[1]] + time[[2]], logLikelihood = if (is.null(fit)) NA else -fit$minus2loglik / 2)
}
scaled <- list(fnscale = nrow(survey), reltol = 1e-12)
runs <- list(
  run("msm, Fisher scoring", c(0.1, 0.05, 0.15), opt.method = "fisher"),
  run("msm, BFGS", c(0.1, 0.05, 0.15), control = scaled),
  run("msm, Fisher scoring from equal rates", c(0.1, 0.1, 0.1), opt.method = "fisher"),
  run("msm, BFGS from equal rates", c(0.1, 0.1, 0.1), control = scaled))
cat(jsonlite::toJSON(runs, auto_unbox = TRUE, digits = NA, na = "null"), "\n")
