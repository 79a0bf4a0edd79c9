# Writes diagnostics.json: simulated draws, and what R's posterior and loo packages say of them. Run: Rscript diagnostics.R
library(posterior)
library(loo)
set.seed(1)

autoregressive <- function(n, phi) as.numeric(arima.sim(list(ar = phi), n))
draws <- list(
  independent = replicate(4, rnorm(200)),
  sticky = replicate(4, autoregressive(301, 0.95)),
  antithetic = replicate(2, autoregressive(200, -0.6)),
  shifted = sapply(1:3, function(chain) rnorm(150, chain)),
  unequal = sapply(c(1, 4), function(sd) rnorm(200, 0, sd)),
  heavy = replicate(2, rcauchy(200)),
  tied = replicate(2, rep(rnorm(80), each = 3)),
  walk = matrix(cumsum(rnorm(2500)))
)
chains <- lapply(draws, function(x) {
  x <- signif(x, 5)
  list(draws = t(x), rHat = rhat(x), essBulk = ess_bulk(x), essTail = ess_tail(x), mcse = mcse_mean(x))
})

# A normal mean's posterior; the last observations are outliers, whose weights have heavy tails.
centre <- rnorm(600, 0, 0.4)
logs <- signif(sapply(c(0.1, -1, 2, 4, 7), function(y) dnorm(y, centre, 1, log = TRUE)), 7)
fit <- suppressWarnings(loo(logs, r_eff = rep(1, ncol(logs))))
observations <- list(
  logLikelihoods = t(logs), loo = fit$pointwise[, "elpd_loo"], shape = fit$diagnostics$pareto_k,
  waic = suppressWarnings(waic(logs))$pointwise[, "elpd_waic"])

source <- paste("posterior", packageVersion("posterior"), "and loo", packageVersion("loo"))
jsonlite::write_json(list(source = source, chains = chains, observations = observations), "diagnostics.json", digits = NA, auto_unbox = TRUE)
