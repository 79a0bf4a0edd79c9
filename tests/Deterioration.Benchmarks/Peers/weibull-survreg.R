# Times survreg on the Backblaze drives: plain, with covariates, and with each failure known only to the month. Argument: the file.
library(survival)
drives <- read.csv(commandArgs(TRUE)[1])
drives$lower <- with(drives, ifelse(status == 0, time, ifelse(time < 30, NA, 30 * floor(time / 30))))
drives$upper <- with(drives, ifelse(status == 0, NA, 30 * floor(time / 30) + 30))
models <- list(Surv(time, status) ~ 1, Surv(time, status) ~ temp + rsc, Surv(lower, upper, type = "interval2") ~ 1)
runs <- lapply(models, function(formula) {
  seconds <- replicate(6, sum(system.time(survreg(formula, drives))[1:2]))
  list(first = seconds[1], seconds = mean(seconds[-1]), logLikelihood = survreg(formula, drives)$loglik[2])
})
cat(jsonlite::toJSON(runs, auto_unbox = TRUE, digits = NA), "\n")
