# Fits the lamps' hidden model with msm. Arguments: the file, and "load" for that covariate in every rating or else "none".
library(msm)
lamps <- read.csv(commandArgs(TRUE)[1])
withLoad <- commandArgs(TRUE)[2] == "load"

# msm wants the build date as an observation, and the old ratings coded as the new 1, 3 and 4.
long <- rbind(transform(lamps[!duplicated(lamps$asset), ], time = built, state = 1, exact = 1),
              transform(lamps, state = ifelse(criteria == "old", c(1, 3, 4)[pmin(rating, 3)], rating), exact = as.integer(criteria == "new")))
long <- long[order(long$asset, long$time), ]

# Its logits are against the diagonal, which holding the last of them keeps near 0. With its analytic derivatives the
# conversion never leaves its starting value, and Fisher scoring needs them.
time <- system.time(fit <- suppressWarnings(msm(
  state ~ time, asset, data = long, qmatrix = rbind(cbind(0, diag(0.1, 3)), 0), ematrix = rbind(0, c(0.5, 0, 0.5 - 1e-12, 0), 0, 0), obstrue = exact,
  covariates = if (withLoad) ~load, fixedpars = if (withLoad) 8 else 5, use.deriv = FALSE, control = list(fnscale = nrow(lamps) / 10))))
cat(jsonlite::toJSON(list(seconds = time[[1]] + time[[2]], logLikelihood = -fit$minus2loglik / 2), auto_unbox = TRUE, digits = NA), "\n")
