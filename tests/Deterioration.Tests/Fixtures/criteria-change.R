# Simulates lamps across a change of criteria, and records what msm makes of them: Rscript criteria-change.R > criteria-change.json
library(msm)
set.seed(1)
lamps <- do.call(rbind, lapply(1:250, function(lamp) {
  built <- round(runif(1, 1985, 2003), 2)
  load <- round(rnorm(1), 2)
  time <- sort(c(round(runif(3, built + 0.1, 2008.9), 3), round(runif(sample(0:2, 1), 2009, 2016), 3)))
  true <- 1 + findInterval(time - built, cumsum(rexp(3, exp(c(-1.9 + 0.4 * load, -2.4, -2.7 - 0.3 * load)))))
  old <- ifelse(true == 2, ifelse(runif(length(time)) < 0.65, 1, 2), c(1, NA, 2, 3)[true])
  data.frame(lamp, time, built, load, rating = ifelse(time < 2009, old, true))
}))

# msm wants the build date as an observation, and the old ratings coded as the new 1, 3 and 4.
long <- rbind(transform(lamps[!duplicated(lamps$lamp), ], time = built, state = 1, exact = 1),
              transform(lamps, state = ifelse(time < 2009, c(1, 3, 4)[pmin(rating, 3)], rating), exact = as.integer(time >= 2009)))
long <- long[order(long$lamp, long$time), ]
rates <- function(logs) rbind(cbind(0, diag(exp(logs))), 0)
conversion <- rbind(0, c(0.65, 0, 0.35 - 1e-12, 0), 0, 0)
stated <- suppressWarnings(msm(state ~ time, lamp, data = long, qmatrix = rates(c(-1.9, -2.4, -2.7)), ematrix = conversion, obstrue = exact,
  covariates = ~load, covinits = list(load = c(0.4, 0, -0.3)), center = FALSE, fixedpars = TRUE))

# msm's logits are against the diagonal. Holding one of the two (parameter 8) keeps it near 0; parameter 5 is the load in rating 2.
# With its analytic derivatives the conversion never leaves its starting value.
fit <- suppressWarnings(msm(state ~ time, lamp, data = long, qmatrix = rates(c(-2, -2, -2)), ematrix = rbind(0, c(0.5, 0, 0.5 - 1e-12, 0), 0, 0),
  obstrue = exact, covariates = ~load, center = FALSE, fixedpars = c(5, 8), use.deriv = FALSE,
  control = list(fnscale = 1000, reltol = 1e-14, maxit = 1000)))
free <- c(1, 4, 2, 3, 6)
cat(jsonlite::toJSON(list(
  msm = as.character(packageVersion("msm")), data = as.list(lamps), stated = -stated$minus2loglik / 2, maximum = -fit$minus2loglik / 2,
  coefficients = unname(fit$estimates[free]), errors = unname(sqrt(diag(fit$covmat))[free]), share = ematrix.msm(fit, ci = "none")[2, 1]
), auto_unbox = TRUE, digits = NA), "\n")
