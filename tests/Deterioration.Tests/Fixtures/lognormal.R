# Writes lognormal.json: simulated censored lifetimes in hours, with a calendar year as covariate, and survreg's fit. Run: Rscript lognormal.R
library(survival)
set.seed(1)

n <- 200
site <- rep(1:50, each = 4)
year <- sample(1995:2015, 50, replace = TRUE)[site]
life <- exp(10 + 0.03 * (year - 2005) + rnorm(50, sd = 0.3)[site] + rnorm(n, sd = 0.5))
end <- runif(n, 10000, 60000)
rows <- data.frame(hours = round(pmin(life, end)), failed = as.numeric(life < end), year = year, site = site)

control <- survreg.control(rel.tolerance = 1e-13, maxiter = 200)
fit <- survreg(Surv(hours, failed) ~ year, rows, dist = "lognormal", cluster = site, control = control)
plain <- survreg(Surv(hours, failed) ~ 1, rows, dist = "lognormal", control = control)

# survreg's last error is that of log(scale).
toScale <- c(1, 1, fit$scale)
jsonlite::write_json(
  list(source = paste("survival", packageVersion("survival")), rows = as.list(rows), logLikelihood = fit$loglik[2],
       plainLogLikelihood = plain$loglik[2], estimates = unname(c(coef(fit), fit$scale)),
       errors = unname(sqrt(diag(fit$naive.var)) * toScale), clusteredErrors = unname(sqrt(diag(fit$var)) * toScale)),
  "lognormal.json", digits = 12, auto_unbox = TRUE)
